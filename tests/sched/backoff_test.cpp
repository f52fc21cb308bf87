#include "../../sched/platform/backoff.hpp"

#include <gtest/gtest.h>

namespace weft::detail {
namespace {

constexpr Nanoseconds millisecond = 1'000'000;

TEST(YieldBan, IsNotBroughtOnByOccasionalLongYields) {
  YieldBan ban;
  for (Nanoseconds now = 1000 * millisecond; now < 2000 * millisecond; now += 20 * millisecond) {
    for (int worker = 0; worker < 4; ++worker) ban.note_yield(now, now + 3 * millisecond);
    EXPECT_FALSE(ban.holds(now + 3 * millisecond));
  }
}

TEST(YieldBan, LeavesFewYieldsToAThreadThatNeverWaitsAndEndsOnceThatHasGone) {
  YieldBan ban;
  int yields = 0;
  Nanoseconds now = 1000 * millisecond;
  for (; now < 3000 * millisecond; now += 3 * millisecond) {
    if (ban.holds(now)) continue;
    ban.note_yield(now, now + 3 * millisecond);
    ++yields;
  }
  EXPECT_LT(yields, 12);
  EXPECT_FALSE(ban.holds(now + 500 * millisecond));
}

}  // namespace
}  // namespace weft::detail
