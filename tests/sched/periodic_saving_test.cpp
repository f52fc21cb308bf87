#include "../../sched/partition/periodic_saving.hpp"

#include <gtest/gtest.h>

#include <map>
#include <memory>
#include <queue>
#include <vector>

#include "../../sched/events/packing.hpp"

namespace weft::detail {
namespace {

// A worker that is short of memory, and whose copies of states are slow.
class PeriodicSavingTest : public testing::Test {
 protected:
  using Packer = InlinePacking<int>;
  using Process = Lp<std::vector<int>, int>;

  PeriodicSavingTest() {
    saving_.limit_memory(100 << 10, {.bytes = 1 << 20});
    saving_.expect_slow_events(0);
  }

  std::uint64_t handle(Process& lp, bool lp_is_committed) {
    const std::uint64_t saved = saving_.save(lp, {}, {lp_is_committed, false});
    lp.state.push_back(0);
    return saved;
  }

  void handle_and_commit(Process& lp) {
    saving_.commit({}, handle(lp, true));
    saving_.collect_fossils(true);
  }

  // From now on, a state of up to 10 elements counts as small.
  void allow_small_copies() { saving_.limit_small_copies(copy_time(std::vector<int>(10)) + 1); }
  [[nodiscard]] bool has_periodic_copies() const { return saving_.has_copied(); }
  [[nodiscard]] std::size_t heap() const { return saving_.memory().heap; }

  // Returns the number of events that it coasted through.
  int roll_back(Process& lp, std::uint64_t saved) {
    int coasted = 0;
    saving_.restore(lp, 0, saved, [&](const auto& /*event*/) {
      lp.state.push_back(0);
      ++coasted;
    });
    return coasted;
  }

 private:
  struct SlowClock final : Clock {
    Nanoseconds now() override { return time += 100'000; }
    Nanoseconds time = 0;
  } clock_;
  Owners owners_{64, 1};
  Outbox outbox_{1};
  PartitionStats stats_;
  StopFlag stop_flag_;
  MemoryMeter memory_{2 << 20};
  SpentEvents<Packer> spent_;
  PeriodicSaving<Process, Packer> saving_{{0, owners_, outbox_, stats_, clock_, stop_flag_, memory_, 0},
                                          spent_};
};

// An LP that has just skipped a cancelled timer does not count as committed, though all its logged events are.
TEST_F(PeriodicSavingTest, CopiesAnUncommittedLpAgainOnceTheLogHasDroppedItsEvents) {
  Process quiet{};
  Process busy{};
  handle_and_commit(quiet);
  for (int event = 0; event < 20'000; ++event) handle_and_commit(busy);

  EXPECT_EQ(roll_back(quiet, handle(quiet, false)), 0);
  EXPECT_EQ(quiet.state.size(), 1U);
}

TEST_F(PeriodicSavingTest, SmallStatesShareOneSlotOnceTheirEventsAreCommitted) {
  allow_small_copies();
  std::vector<Process> lps(100);
  handle_and_commit(lps.front());
  const std::size_t with_one = heap();
  for (Process& lp : lps) handle_and_commit(lp);

  EXPECT_EQ(heap(), with_one);
  EXPECT_FALSE(has_periodic_copies());
}

TEST_F(PeriodicSavingTest, RollsBackAcrossThePointAtWhichAStateStoppedBeingSmall) {
  allow_small_copies();
  Process lp{};
  std::vector<std::uint64_t> saved;
  while (saved.size() < 30) saved.push_back(handle(lp, saved.empty()));
  ASSERT_TRUE(has_periodic_copies());

  roll_back(lp, saved[20]);
  EXPECT_EQ(lp.state.size(), 20U);
  EXPECT_EQ(roll_back(lp, saved[5]), 0);
  EXPECT_EQ(lp.state.size(), 5U);

  // The periodic copies of the undone events must not be used again.
  lp.state.assign(25, 7);
  roll_back(lp, handle(lp, false));
  EXPECT_EQ(lp.state, std::vector<int>(25, 7));
}

TEST(CopyBudget, LearnsFromQuickCopiesThatTheEventsHoldTheHeap) {
  const auto is_spent_after_copies = [](bool events_own_heap, Nanoseconds each) {
    CopyBudget budget(8, events_own_heap);
    for (std::uint64_t sample = 1; sample <= 100; ++sample) {
      budget.renew(1 << 20, {100 << 20, sample});
      budget.note_copy_time(each);
    }
    return budget.is_spent();
  };
  EXPECT_FALSE(is_spent_after_copies(true, 100));
  EXPECT_TRUE(is_spent_after_copies(true, 5'000'000));
  EXPECT_TRUE(is_spent_after_copies(false, 100));
}

TEST(CopyTime, GrowsWithTheContainersOfAStruct) {
  struct State {
    std::queue<int> line;
    std::map<int, int> table;
    double plain;
  };
  State state{};
  const std::size_t empty = copy_time(state);
  for (int item = 0; item < 100; ++item) state.line.push(item);
  const std::size_t with_line = copy_time(state);
  for (int item = 0; item < 100; ++item) state.table[item] = item;

  EXPECT_LT(empty, with_line);
  EXPECT_GT(copy_time(state) - with_line, 5 * (with_line - empty)) << "nodes are slower than an array";
}

TEST(CopyTime, IsUnknownWhereElementsOwnMemory) {
  EXPECT_EQ(copy_time(std::vector<std::vector<int>>(1)), unknown_copy_time);
  EXPECT_EQ(copy_time(std::make_shared<int>()), unknown_copy_time);
}

}  // namespace
}  // namespace weft::detail
