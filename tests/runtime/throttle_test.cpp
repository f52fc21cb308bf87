#include "weft/tests/support/outcome.hpp"

namespace weft::test {
namespace {

// Workers of very unequal speed.
Config uneven_machine() {
  Config config = erratic(on_threads(4), 5);
  config.lps = 256;
  return config;
}

TEST(Throttles, EachWastesLessWorkThanNone) {
  const auto waste = [](Throttle throttle) {
    Config config = uneven_machine();
    config.throttle = throttle;
    config.throttle_window = 0.2;
    return expect_sequential_outcome(hopping(8), config, 20).rolled_back_events;
  };
  const std::uint64_t unthrottled = waste(Throttle::none);
  for (const Throttle throttle :
       {Throttle::adaptive, Throttle::window, Throttle::probability, Throttle::penalty}) {
    EXPECT_LT(waste(throttle), unthrottled * 3 / 4) << "throttle " << static_cast<int>(throttle);
  }
}

TEST(Throttles, AUsersOwnIsObeyedAndCannotStallTheRun) {
  struct Never final : ThrottlePolicy {
    Allowance allow(const WorkerView& /*view*/) override { return {.events = 0}; }
  };
  Config config = uneven_machine();
  config.make_throttle = [] { return std::make_unique<Never>(); };
  const Result result = expect_sequential_outcome(hopping(1), config, 2);
  EXPECT_GT(result.committed_events, 400U);
  EXPECT_EQ(result.rollbacks, 0U);
}

}  // namespace
}  // namespace weft::test
