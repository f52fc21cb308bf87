// How often one LP is copied and how far it may run ahead, on given times.
#include "../../sched/partition/state_saving_tuner.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "../../sched/partition/log_retention.hpp"

namespace weft::detail {
namespace {

// An LP whose events take 100 ns.
struct MeasuredLp {
  Nanoseconds copy;
  StateSavingTuner tuner{};
  SavingCost cost{};

  void handle(int events) {
    tuner.note_events(cost, events);
    tuner.note_worker_events(cost.events);
    tuner.note_copy(cost, copy);
  }
  void roll_back_every(int events, int times) {
    for (int time = 0; time < times; ++time) {
      handle(events);
      tuner.note_rollback(cost, copy, 1000, 10);
    }
  }
};

TEST(StateSavingTuner, CopiesMoreExpensiveStatesLessOftenWithoutACap) {
  std::uint64_t last = 0;
  for (const Nanoseconds copy : {300, 10'000, 1'000'000}) {
    MeasuredLp lp{copy};
    lp.handle(1'000'000);
    EXPECT_GT(lp.cost.interval, 10 * last);
    EXPECT_LT(copy / lp.cost.interval, 10U) << "ns for each event";
    last = lp.cost.interval;
  }
}

TEST(StateSavingTuner, CopiesMoreOftenWhenRollbacksAreMany) {
  MeasuredLp calm{1000};
  calm.handle(10'000);
  MeasuredLp shaken{1000};
  shaken.roll_back_every(20, 500);
  EXPECT_LT(4 * shaken.cost.interval, calm.cost.interval);
  EXPECT_EQ(shaken.cost.limit, OptimismLimit::none) << "it is not expensive enough to wait";
}

TEST(StateSavingTuner, LetsAnExpensiveLpRunAheadWhileItIsSeldomRolledBack) {
  MeasuredLp lp{100'000};
  lp.roll_back_every(5000, 20);
  EXPECT_EQ(lp.cost.limit, OptimismLimit::none);
}

TEST(StateSavingTuner, MakesAnExpensiveLpWaitForItsPeersThenForGvtAndForLongerAfterEachRelapse) {
  MeasuredLp lp{100'000};
  lp.roll_back_every(5, 4);
  EXPECT_EQ(lp.cost.limit, OptimismLimit::behind_peers);
  const std::uint64_t first_term = lp.cost.last_term;
  lp.handle(static_cast<int>(first_term));
  EXPECT_EQ(lp.cost.limit, OptimismLimit::none);
  lp.roll_back_every(5, 1);
  EXPECT_EQ(lp.cost.limit, OptimismLimit::behind_peers);
  EXPECT_GE(lp.cost.last_term, 4 * first_term);
  lp.roll_back_every(5, 3);
  EXPECT_EQ(lp.cost.limit, OptimismLimit::at_gvt);
}

TEST(StateSavingTuner, DoesNotMakeAnLpWaitForSlowCopiesWhileRestoringIsQuick) {
  MeasuredLp lp{20'000};
  for (int time = 0; time < 100; ++time) {
    lp.handle(2);
    lp.tuner.note_rollback(lp.cost, 200, 1000, 10);
  }
  EXPECT_EQ(lp.cost.limit, OptimismLimit::none);
}

TEST(StateSavingTuner, AsksForACopyLongBeforeSlowHandlersWouldTakeLongToRepeat) {
  const SavingCost cost{.copy_cost = 2000};
  EXPECT_TRUE(StateSavingTuner::would_coast_too_long(cost, 1, 5'000'000));
  EXPECT_FALSE(StateSavingTuner::would_coast_too_long(cost, 10, 4000));
}

// A worker whose log is committed as soon as it is written, and whose events take 100 ns each.
struct LoggingWorker {
  LogRetention retention{40};
  double time_per_byte = 1;
  std::uint64_t head = 1;

  // Each LP is copied again whenever the log has dropped its last copy. Returns the time that this took.
  Nanoseconds run(std::vector<std::uint64_t>& copied_at, Nanoseconds copy, std::uint64_t events) {
    Nanoseconds copying = 0;
    for (const std::uint64_t end = head + events; head < end; ++head) {
      if (std::uint64_t& last = copied_at[head % copied_at.size()]; last < retention.oldest_usable()) {
        last = head;
        retention.note_forced_copy(copy);
        copying += copy;
      }
      retention.advance(head, head, static_cast<Nanoseconds>(100 * head), time_per_byte);
    }
    return copying;
  }
  [[nodiscard]] std::uint64_t length() const { return head - retention.oldest_usable(); }
};

TEST(LogRetention, GrowsUntilForcedCopiesAreCheapAndWithinItsLimit) {
  std::vector<std::uint64_t> copied_at(100);
  LoggingWorker worker;
  worker.retention.limit_bytes(100 << 20);
  worker.run(copied_at, 1000, 4'000'000);
  EXPECT_LT(worker.run(copied_at, 1000, 1'000'000), 3'000'000);
  EXPECT_LT(worker.length(), 100'000U) << "50,000 events make the copies 2% of the time";
  worker.retention.limit_bytes(40 * 100);
  worker.run(copied_at, 1000, 10);
  EXPECT_LE(worker.length(), 101U);
}

TEST(LogRetention, GrowsMoreSlowlyWhereNewMemoryIsSlow) {
  const auto length_with = [](double time_per_byte) {
    std::vector<std::uint64_t> copied_at(10'000);
    LoggingWorker worker{.time_per_byte = time_per_byte};
    worker.retention.limit_bytes(100 << 20);
    worker.run(copied_at, 1000, 1'000'000);
    return worker.length();
  };
  EXPECT_LT(1.5 * static_cast<double>(length_with(2)), static_cast<double>(length_with(0.25)));
}

TEST(StateSavingTuner, PutsOffOnlyTheCopiesOfLargeStates) {
  EXPECT_FALSE(StateSavingTuner::can_put_off_copy({.interval = 100, .copy_cost = 200}, 100));
  EXPECT_TRUE(StateSavingTuner::can_put_off_copy({.interval = 100, .copy_cost = 1e5}, 100));
  EXPECT_FALSE(StateSavingTuner::can_put_off_copy({.interval = 100, .copy_cost = 1e5}, 200));
}

TEST(LogRetention, DropsNothingThatAnUncommittedEventMayDependOn) {
  LogRetention retention(40);
  retention.limit_bytes(40 * 10);
  retention.advance(100, 100, 0, 1);
  ASSERT_EQ(retention.oldest_usable(), 90U);
  EXPECT_EQ(retention.advance(200, 99, 0, 1), 0U);
  retention.postpone_drop(150);
  EXPECT_EQ(retention.advance(200, 150, 0, 1), 0U);
  EXPECT_EQ(retention.advance(200, 151, 0, 1), 90U);
}

}  // namespace
}  // namespace weft::detail
