#include "../../sched/partition/timed_choice.hpp"

#include <gtest/gtest.h>

#include <weft/api/random.hpp>

namespace weft::detail {
namespace {

TEST(TimedChoice, FollowsTheFasterSettingThroughNoiseAndStalls) {
  constexpr int batches = 20'000;
  Random random(1);
  TimedChoice choice;
  for (const bool helps : {true, false, true}) {
    int right = 0;
    for (int batch = 0; batch < batches; ++batch) {
      const bool is_right = choice.is_on() == helps;
      right += is_right ? 1 : 0;
      choice.note_batch((is_right ? 100 : 110) * random.uniform(0.85, 1.15) +
                        (random.bernoulli(0.02) ? 1e5 : 0));
    }
    EXPECT_GT(right, 0.9 * batches) << helps;
  }
}

}  // namespace
}  // namespace weft::detail
