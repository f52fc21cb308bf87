// The timer table and its pending set against a sorted reference.
#include "../../sched/events/timer_table.hpp"

#include <gtest/gtest.h>

#include <set>
#include <vector>

#include <weft/api/random.hpp>
#include "../support/seeds.hpp"

namespace weft::detail {
namespace {

Envelope<0> timer_at(Time time, LpId lp, std::uint64_t sends) {
  return {{time, first_tiebreak, lp, lp, serial_of(sends, Kind::timer)}};
}

TEST(TimerTable, AdmitsTimersOnlyAfterCancellationsAndWithinItsMemory) {
  constexpr std::size_t most_bytes = 64 << 10;
  TimerTable<0> table(most_bytes);
  EXPECT_FALSE(table.try_insert(timer_at(1, 0, 0)));
  EXPECT_EQ(table.memory(), 0U);
  for (std::uint64_t sends = 0; sends < 10'000; ++sends) {
    table.note_cancellation();
    table.try_insert(timer_at(1, 0, sends));
  }
  EXPECT_GT(table.memory(), most_bytes / 2);
  EXPECT_LE(table.memory(), most_bytes);
}

TEST(TimerTable, StopsAdmittingOnceManyTimersHaveLeftALargeTableUncancelled) {
  TimerTable<0> table(16 << 20);
  PendingSet<0> pending;
  for (std::uint64_t sends = 0; sends < 20'000; ++sends) {
    table.note_cancellation();
    ASSERT_TRUE(table.try_insert(timer_at(1 + static_cast<Time>(sends), 0, sends)));
  }
  while (pending.size() < 5000) table.release_earliest(pending, 0);
  EXPECT_FALSE(table.is_admitting());
}

TEST(TimerTable, ReleasesEveryTimerThatWasNotRemovedInTimeForItsTurn) {
  test::for_seeds(40, [](std::uint64_t seed) {
    Random random(seed);
    const bool has_ties = random.bernoulli(0.5);
    const std::size_t held = std::size_t{1} << random.below(12);
    TimerTable<0> table(1 << 20);
    PendingSet<0> pending;
    std::set<Header, decltype([](const Header& a, const Header& b) { return before(a, b); })> reference;
    std::vector<Envelope<0>> started;
    std::size_t removed = 0;
    Time now = 0;
    while (started.size() < 5000 || !reference.empty()) {
      while (started.size() < 5000 && reference.size() < held) {
        const Time delay = has_ties ? 1 + random.below(3) : random.exponential(1);
        const Envelope<0> timer = started.emplace_back(timer_at(now + delay, random.below(50), started.size()));
        table.note_cancellation();
        ASSERT_TRUE(table.try_insert(timer));
        reference.insert(timer);
        const Header& key = started[started.size() - 1 - random.below(std::min<LpId>(started.size(), 20))];
        if (Envelope<0> found; random.bernoulli(0.5) && table.try_remove(key, found)) {
          ASSERT_EQ(found.target, key.target);
          ASSERT_EQ(reference.erase(found), 1U);
          ++removed;
        }
      }
      if (reference.empty()) break;
      if (pending.peek().time >= table.earliest()) table.release_earliest(pending, pending.peek().time);
      ASSERT_EQ(table.size() + pending.size(), reference.size());
      ASSERT_EQ(stamp_of(pending.peek()), stamp_of(*reference.begin()));
      ASSERT_EQ(pending.peek().target, reference.begin()->target);
      now = pending.peek().time;
      pending.pop();
      reference.erase(reference.begin());
    }
    EXPECT_GT(removed, 0U);
  });
}

}  // namespace
}  // namespace weft::detail
