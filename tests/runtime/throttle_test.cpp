#include <map>

#include "../support/outcome.hpp"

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

using detail::Blocks;

TEST(Blocks, AccountForEveryMessageAndOnlyOvertakingMakesAnAntiMessageWait) {
  std::map<Gvt, std::uint64_t> waited;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Config config = erratic(uneven_machine(), seed / 2);
    config.gvt = seed % 2 == 0 ? Gvt::wait_free : Gvt::lb_ebt;  // Only under LB-EBT are parcels reordered.
    const Result result = Sim(hopping(2), config).run_until(5);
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
    waited[config.gvt] += sum(&Blocks::store_anti);
  }
  EXPECT_EQ(waited[Gvt::wait_free], 0U);
  EXPECT_GT(waited[Gvt::lb_ebt], 0U);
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
