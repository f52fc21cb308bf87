#include "../../sched/partition/reallocation.hpp"

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "../../sched/partition/lp.hpp"

namespace weft::detail {
namespace {

// Worker 0 has all four LPs, and is about to give the odd ones to worker 1. Returns, for each LP, whether
// worker 1 has given its first element a new address.
template <class State>
std::vector<bool> reallocated_lps(const State& state) {
  struct StoppedClock final : Clock {
    Nanoseconds now() override { return 0; }
  } clock;
  const Owners present(4, 1);
  Outbox outbox(2);
  PartitionStats stats;
  const StopFlag stop_flag;
  MemoryMeter memory(std::size_t{1} << 30);
  LpArray<Lp<State, int>> lps(4);
  std::vector<const void*> addresses(4);
  for (LpId id = 0; id < 4; ++id) addresses[id] = &*(lps.construct(id, 0).state = state).begin();

  reallocate_gained_states(lps, {1, present, outbox, stats, clock, stop_flag, memory, 0},
                           Owners(4, 2, [](LpId id) { return id % 2; }));
  std::vector<bool> has_moved;
  for (LpId id = 0; id < 4; ++id) {
    EXPECT_EQ(lps[id].state, state);
    has_moved.push_back(&*lps[id].state.begin() != addresses[id]);
  }
  return has_moved;
}

TEST(Reallocation, GivesNewMemoryOnlyToTheStatesThatChangeWorkers) {
  EXPECT_EQ(reallocated_lps(std::map<int, int>{{1, 2}, {3, 4}}), (std::vector{false, true, false, true}));
}

TEST(Reallocation, LeavesStatesThatAreLargeOrOfUnknownSize) {
  EXPECT_EQ(reallocated_lps(std::vector<int>(1'000'000)), std::vector<bool>(4));
  EXPECT_EQ(reallocated_lps(std::vector<std::string>{"a", "b"}), std::vector<bool>(4));
}

}  // namespace
}  // namespace weft::detail
