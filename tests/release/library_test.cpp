// The release's functions and classes give what they gave.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <memory>
#include <tuple>
#include <weft/weft.hpp>

#include "relay.hpp"

namespace weft::test {
namespace {

TEST(ReleasedLibrary, EveryModeGivesTheReleasedResult) {
  for (const Config& config :
       {Config{.lps = 4}, Config{.lps = 4, .threads = 2}, Config{.lps = 4, .sync = Sync::sequential},
        Config{.lps = 4, .threads = 2, .sync = Sync::null_message},
        Config{.lps = 4, .threads = 2, .sync = Sync::window}, Config{.lps = 4, .check = true}}) {
    Simulation<Relay> simulation({}, config);
    std::vector<std::tuple<Time, LpId, Relay::Record>> records;
    simulation.on_record(
        [&](Time time, LpId lp, const Relay::Record& n) { records.emplace_back(time, lp, n); });
    const Result result = simulation.run();
    EXPECT_EQ(result.reason, StopReason::drained);
    EXPECT_EQ(result.time, 28.881711099781185);
    EXPECT_EQ(result.committed_events, relay_events);
    EXPECT_EQ(result.checksum, relay_checksum);
    EXPECT_EQ(result.processed_events - result.rolled_back_events, relay_events);
    EXPECT_GT(result.wall_seconds, 0);
    EXPECT_GT(result.event_rate, 0);
    EXPECT_GT(result.peak_memory_bytes, 0U);
    EXPECT_EQ(result.workers.size(), simulation.config().threads);
    EXPECT_GT(simulation.config().memory_limit, 0U);
    EXPECT_EQ(simulation.state(2).alarms, 7U);
    EXPECT_EQ(simulation.state(2).last_sender, 1U);
    ASSERT_EQ(records.size(), 84U);
    EXPECT_EQ(records.back(), std::tuple(28.881711099781185, 3U, 21U));
  }
}

TEST(ReleasedLibrary, ARunGoesOnAfterEachKindOfEnd) {
  Simulation<Relay> simulation({.ending = Relay::Ending::stop}, {.lps = 4});
  simulation.interrupt();
  EXPECT_EQ(simulation.run().reason, StopReason::interrupted);
  const Result stopped = simulation.run();
  EXPECT_EQ(stopped.reason, StopReason::stopped);
  EXPECT_EQ(stopped.time, 7.079597736012262 + Relay::hand_over);
  const Result slice = simulation.run_until(20);
  EXPECT_EQ(slice.reason, StopReason::end_time);
  EXPECT_EQ(slice.time, 20);
  EXPECT_EQ(simulation.run().checksum, relay_checksum);

  simulation.inject(3, 1000, Relay::Event::baton);
  EXPECT_EQ(simulation.run().committed_events, relay_events + 1);
  EXPECT_EQ(simulation.state(3).last_sender, outside);
}

TEST(ReleasedLibrary, ProgressIsShownUntilItsCallbackInterrupts) {
  Simulation<Relay> simulation({.legs = 4'000'000'000, .quiet = true}, {.lps = 4});
  Progress seen;
  simulation.on_progress(
      [&](const Progress& progress) {
        seen = progress;
        if (progress.committed_events > 0) simulation.interrupt();
      },
      0.001);
  const Result result = simulation.run();
  EXPECT_EQ(result.reason, StopReason::interrupted);
  EXPECT_GT(seen.wall_seconds, 0);
  EXPECT_LE(seen.gvt, result.time);
  EXPECT_LE(seen.committed_events, result.committed_events);
}

TEST(ReleasedLibrary, AThrottleOfOnesOwnIsMadeForEachWorkerAndAsked) {
  struct Short final : ThrottlePolicy {
    explicit Short(std::atomic<unsigned>& askers) : askers(askers) {}
    Allowance allow(const WorkerView& view) override {
      askers |= 1U << view.worker;
      return {.events = view.lead < 100 ? 2U : 0U, .horizon = view.gvt + 3};
    }
    std::atomic<unsigned>& askers;
  };
  std::atomic<unsigned> askers = 0;
  const Config config{.lps = 4, .threads = 2, .make_throttle = [&] { return std::make_unique<Short>(askers); }};
  EXPECT_EQ(Simulation<Relay>({}, config).run().checksum, relay_checksum);
  EXPECT_EQ(askers, 0b11U);
}

TEST(ReleasedLibrary, EachErrorHasItsType) {
  EXPECT_THROW(validate(Config{}), ConfigError);
  EXPECT_THROW(Simulation<Relay>({}, {.lps = 4, .memory_limit = 1U << 24U, .initial_events = 1U << 30U}),
               MemoryError);
  try {
    Simulation<Relay>({.ending = Relay::Ending::fail}, {.lps = 4}).run();
    ADD_FAILURE() << "the run did not fail";
  } catch (const ModelError& error) {
    EXPECT_EQ(error.lp(), 1U);
    EXPECT_EQ(error.time(), 7.079597736012262);
    EXPECT_THROW(std::rethrow_if_nested(error), std::range_error);
  }
}

TEST(ReleasedLibrary, ReplicationsKeepTheirSeedsAndEstimates) {
  const Replications all = replicate(Relay{}, {.lps = 4}, 3, [](Simulation<Relay>& simulation) {
    return Measurements{{"time", simulation.run().time}};
  });
  ASSERT_EQ(all.runs.size(), 3U);
  const Replication& last = all.runs.back();
  EXPECT_EQ(last.seed, 3120175079359225912U);
  EXPECT_EQ(last.measurements.at("time"), 33.75098362997576);
  const Estimate& time = all.estimates.at("time");
  EXPECT_EQ(time.count, 3U);
  EXPECT_DOUBLE_EQ(time.mean, 32.70839984729106);
  EXPECT_DOUBLE_EQ(time.standard_deviation, 2.440777972012128);
  EXPECT_DOUBLE_EQ(time.low, 26.64517124100625);
  EXPECT_DOUBLE_EQ(time.high, 38.77162845357587);
}

TEST(ReleasedLibrary, EveryDistributionDrawsWhatItDrew) {
  EXPECT_EQ(Random(7), Random(7, 0));
  Random random(7, 3);
  EXPECT_EQ(random(), 14530638460998661080U);
  EXPECT_EQ(random.uniform(), 0.7590043476033654);
  EXPECT_EQ(random.uniform(2, 5), 4.349917212458979);
  EXPECT_EQ(random.below(1000), 520);
  EXPECT_EQ(random.integer(-50, 50), 46);
  EXPECT_EQ(random.bernoulli(0.5), false);
  EXPECT_EQ(random.exponential(2), 0.13596756199956078);
  EXPECT_EQ(random.normal(1, 2), 1.3451805378470874);
  EXPECT_EQ(random.log_normal(0, 1), 0.6719381150322208);
  EXPECT_EQ(random.gamma(2, 3), 7.758396378051411);
  EXPECT_EQ(random.weibull(2, 3), 0.925279537097115);
  EXPECT_EQ(random.pareto(2, 3), 6.433355955448787);
  EXPECT_EQ(random.triangular(1, 2, 4), 3.332765063820892);
  EXPECT_EQ(random.poisson(30), 32U);
  EXPECT_EQ(random.geometric(0.1), 5U);
  EXPECT_EQ(random.weighted({1.0, 2.0, 3.0}), 0U);
  EXPECT_EQ(random.weighted(std::array{5, 1, 4}), 0U);
}

TEST(ReleasedLibrary, NullMessagesAreEstimatedAsBefore) {
  EXPECT_EQ(estimate_null_messages(500, 40, 0.5), 40'000);
  EXPECT_EQ(estimate_null_messages(500, 40, 0.5, 0.25), 30'000);
  EXPECT_EQ(estimate_null_messages(500, std::array{0.5, 2.0}), 1250);
  EXPECT_EQ(estimate_null_messages(500, std::array{0.5, 2.0}, 0.5), 625);
  EXPECT_EQ(null_interval_for_frequency(8), 4);
  EXPECT_EQ(null_interval_for_budget(500, 40, 80'000), 0.25);
  EXPECT_EQ(null_interval_for_budget(500, 40, 80'000, 0.5), 0.125);
}

}  // namespace
}  // namespace weft::test
