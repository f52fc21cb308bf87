#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include <weft/api/null_estimates.hpp>
#include "../../catalog/built_in/models.hpp"
#include "../../phold/delays.hpp"
#include "../../phold/payload.hpp"
#include "../support/settings.hpp"
#include "../support/temporary_file.hpp"

namespace weft::detail {
namespace {

Outcome outcome_of(const std::string& line) {
  const ModelDescription model = describe_phold();
  const Settings settings = test::settings_of(model, "lps=64 events-per-lp=4 end=40 sync=sequential " + line);
  return model.load(settings)(settings)->execute();
}

Result run(const std::string& line) { return outcome_of(line).result; }

double events(const std::string& line) { return static_cast<double>(run(line).committed_events); }

class PholdVariant : public testing::TestWithParam<const char*> {};

TEST_P(PholdVariant, CommitsTheSequentialEventsOnAnyNumberOfThreads) {
  const std::string line = GetParam();
  const Result expected = run(line);
  ASSERT_GT(expected.committed_events, 1000U);
  for (const char* threads : {"1", "2", "3", "8"}) {
    const Result result = run(line + " sync=optimistic threads=" + threads);
    EXPECT_EQ(result.checksum, expected.checksum) << threads << " threads";
    EXPECT_EQ(result.committed_events, expected.committed_events) << threads << " threads";
  }
}

INSTANTIATE_TEST_SUITE_P(Phold, PholdVariant,
                         testing::Values("", "delay=fixed remote=1", "delay=uniform lookahead=0.5",
                                         "delay=bimodal", "delay=heavy-tailed", "delay=drifting",
                                         "payload=300 remote=1", "population=variable placement=round-robin"));

TEST(Phold, EachEventHopsOncePerMeanDelay) {
  EXPECT_EQ(events("delay=fixed"), 64 * 4 * 39);
  EXPECT_EQ(events("delay=fixed lps=3 events-per-lp=5 mean=4 lookahead=1"), 3 * 5 * 9);
  for (const std::string delay : {"exponential", "uniform", "bimodal", "heavy-tailed", "drifting"}) {
    EXPECT_NEAR(events("mean=0.5 end=200 lps=32 delay=" + delay) / (32 * 4 * 400), 1, 0.05) << delay;
  }
}

TEST(Phold, EachSeedAndDistributionGivesARunOfItsOwn) {
  std::set<std::uint64_t> checksums;
  for (const char* line : {"", "seed=2", "delay=uniform", "delay=fixed", "delay=bimodal", "delay=heavy-tailed",
                           "delay=drifting"}) {
    EXPECT_TRUE(checksums.insert(run(line).checksum).second) << line;
  }
}

TEST(Phold, RemoteIsTheShareOfSendsToADrawnLp) {
  // Each event hops once and lands past the end, so nothing is rolled back. Half of the LPs are elsewhere.
  const std::string one_hop =
      "sync=optimistic threads=2 placement=block delay=fixed end=1.5 events-per-lp=200 remote=";
  EXPECT_EQ(run(one_hop + "0").remote_messages, 0U);
  EXPECT_NEAR(static_cast<double>(run(one_hop + "0.25").remote_messages) / (64 * 200), 0.125, 0.02);
  EXPECT_NEAR(static_cast<double>(run(one_hop + "1").remote_messages) / (64 * 200), 0.5, 0.02);
}

TEST(Phold, WithAGraphEventsTravelOnlyAlongEdges) {
  const test::TemporaryFile within_workers("0 1\n2 3\n");
  const test::TemporaryFile between_workers("0 2\n1 3\n");
  const std::string one_hop =
      "sync=optimistic threads=2 placement=block delay=fixed end=1.5 lps=4 remote=1 graph=";
  EXPECT_EQ(run(one_hop + within_workers.path()).remote_messages, 0U);
  EXPECT_EQ(run(one_hop + between_workers.path()).remote_messages, 4U * 4U);
}

TEST(Phold, NullMessagesTravelOnlyAlongEdges) {
  const test::TemporaryFile ring("0 1\n1 2\n2 3\n3 4\n4 0\n");
  const std::string line =
      "lps=5 events-per-lp=1 mean=5 lookahead=0.5 remote=1 end=500 directed=true graph=" + ring.path();
  const ModelDescription model = describe_phold();
  Settings settings =
      test::settings_of(model, line + " sync=null-message threads=5 null-cancellation=off null-skip=off");
  settings.config.virtual_machine = VirtualMachine{};
  const Result result = model.load(settings)(settings)->execute().result;
  EXPECT_EQ(result.checksum, run(line).checksum);
  EXPECT_NEAR(static_cast<double>(result.null_messages) / estimate_null_messages(500, 5, 0.5), 1, 0.3);
}

TEST(Phold, WorkBurnsAtLeastItsTimeAndChangesNothingElse) {
  const Result result = run("end=1 work=50000");
  EXPECT_GE(result.wall_seconds, static_cast<double>(result.committed_events) * 50e-6);
  EXPECT_EQ(result.checksum, run("end=1").checksum);
}

TEST(Phold, APayloadChangesNoEvent) { EXPECT_EQ(run("payload=4096 end=5").checksum, run("end=5").checksum); }

TEST(Phold, APayloadOfAnotherEventOrSizeIsNoticed) {
  const Payload payload(100, {.sender = 1, .receiver = 2, .arrival = 3});
  EXPECT_NO_THROW(payload.check(100, {.sender = 1, .receiver = 2, .arrival = 3}));
  EXPECT_THROW(payload.check(99, {.sender = 1, .receiver = 2, .arrival = 3}), std::runtime_error);
  EXPECT_THROW(payload.check(100, {.sender = 2, .receiver = 2, .arrival = 3}), std::runtime_error);
  EXPECT_THROW(payload.check(100, {.sender = 1, .receiver = 2, .arrival = 4}), std::runtime_error);
}

TEST(Phold, AVariablePopulationVariesWithinHalfItsInitialSize) {
  std::set<std::uint64_t> sizes;
  for (int end = 1; end < 300; end += 10) {
    // With whole-number times, the events of one more tick are exactly those that were pending.
    const std::string line = "population=variable delay=fixed lps=2 end=";
    const Outcome outcome = outcome_of(line + std::to_string(end));
    const auto pending = std::get<std::uint64_t>(outcome.results.at(0).value);
    EXPECT_EQ(run(line + std::to_string(end + 1)).committed_events - outcome.result.committed_events, pending);
    sizes.insert(pending);
  }
  EXPECT_THAT(sizes, testing::SizeIs(testing::Gt(3U)));
  EXPECT_THAT(sizes, testing::Each(testing::AllOf(testing::Ge(4U), testing::Le(12U))));
}

TEST(Phold, AVariablePopulationOfOneNeverDiesOut) {
  EXPECT_EQ(run("population=variable lps=1 events-per-lp=1 end=5000").reason, StopReason::end_time);
}

TEST(Phold, ADriftingRateFallsByOrdersOfMagnitudeAndComesBack) {
  const auto between = [](const std::string& from, const std::string& to) {
    return events("delay=drifting events-per-lp=16 end=" + to) -
           events("delay=drifting events-per-lp=16 end=" + from);
  };
  const double last = between("19.9", "20");
  EXPECT_GT(between("0", "0.1"), 100 * last);
  EXPECT_GT(between("20", "20.1"), 100 * last);
}

// Draws delays as PHOLD does, and measures them.
struct Sampler {
  struct State {
    double share_below = 0;
    Time least = std::numeric_limits<Time>::infinity();
  };
  struct Event {};

  Delays delays;
  Time threshold;

  void init(State& state, Context<Sampler>& ctx) const {
    constexpr int draws = 50'000;
    for (int count = 0; count < draws; ++count) {
      const Time delay = delays.draw(ctx);
      if (delay < threshold) state.share_below += 1.0 / draws;
      state.least = std::min(state.least, delay);
    }
  }
  void handle(State& /*state*/, const Event& /*event*/, Context<Sampler>& /*ctx*/) const {}
};

TEST(Phold, DelaysAboveTheLookaheadFollowTheirDistribution) {
  struct Point {
    Delay delay;
    double excess;  // Over the lookahead, in units of the mean excess.
    double share_below;
  };
  for (const Point point : {Point{Delay::exponential, 1, 1 - std::exp(-1.0)}, Point{Delay::uniform, 0.5, 0.25},
                            Point{Delay::bimodal, 0.1, 0.45}, Point{Delay::bimodal, 4, 0.9},
                            Point{Delay::heavy_tailed, 1, 0.75}, Point{Delay::heavy_tailed, 9, 0.99}}) {
    const Sampler sampler{.delays = Delays(point.delay, 3, 1), .threshold = 1 + (2 * point.excess)};
    Simulation<Sampler> simulation(sampler, {.lps = 1, .sync = Sync::sequential});
    simulation.run();
    EXPECT_NEAR(simulation.state(0).share_below, point.share_below, 0.007);
    EXPECT_GE(simulation.state(0).least, 1);
  }
}

}  // namespace
}  // namespace weft::detail
