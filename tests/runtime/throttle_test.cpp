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

TEST(Blocks, AccountForEveryMessageAndOnlyOvertakingMakesAnAntiMessageWait) {
  for (const Gvt gvt : {Gvt::wait_free, Gvt::lb_ebt}) {
    Config config = uneven_machine();
    config.gvt = gvt;
    const Result result = Sim(hopping(2), config).run_until(20);
    const auto sum = [&](std::uint64_t Blocks::* block) {
      std::uint64_t total = 0;
      for (const WorkerResult& worker : result.workers) total += worker.blocks.*block;
      return total;
    };
    EXPECT_EQ(sum(&Blocks::receiving), sum(&Blocks::send_message) + sum(&Blocks::send_anti));
    EXPECT_EQ(sum(&Blocks::send_message) + sum(&Blocks::store_new),
              sum(&Blocks::local_running) + 2 * config.lps);
    EXPECT_GT(sum(&Blocks::cancel_message), result.anti_messages / 2);
    EXPECT_EQ(sum(&Blocks::next_message), 0U);
    EXPECT_EQ(sum(&Blocks::store_anti) > 0, gvt == Gvt::lb_ebt);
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
