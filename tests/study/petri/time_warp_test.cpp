// The net of Time Warp, against sums done by hand, its invariants and the engine.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <string_view>
#include <vector>

#include "../../../report/presets/cpu_and_disk.hpp"
#include "../../../study/petri/application.hpp"
#include "../../../study/petri/metrics.hpp"
#include "../../../study/petri/net/simulate.hpp"
#include "../../../study/petri/subnets.hpp"
#include "../../../study/petri/time_warp_net.hpp"
#include "../../support/seeds.hpp"

namespace weft::detail::petri {
namespace {

// The example of docs/petri-net.md.
void plug_in_quota(Block& block) {
  const PlaceId credits = block.add_place("credits", 4);
  block["local_running"].take(credits);
  block["undo"].put(credits);
  block["commit"].put(credits);
}

Subnet subnet_named(std::string_view name) {
  return std::ranges::find(variants(), name, &Variant::name)->subnet;
}

// Fixed times, which are whole, make events tie.
Scenario random_scenario(std::uint64_t seed) {
  Random random(seed);
  const auto whole = [&](int least, int most) { return static_cast<double>(random.integer(least, most)); };
  Scenario scenario{.network = Network(1 + random.below(4U)), .end = 40, .window = whole(1, 6)};
  const auto any_station = [&] { return static_cast<LpId>(random.below(scenario.network.size())); };
  for (Station& station : scenario.network) {
    const double staying = random.bernoulli(0.5) ? 1 : 0.75;
    station = {.name = "station",
               .interarrival = random.bernoulli(0.4) ? std::optional(whole(8, 16)) : std::nullopt,
               .service = whole(1, 4),
               .distribution = static_cast<ServiceDistribution>(random.below(3)),
               .servers = 1 + random.below(2U),
               .jobs = 1 + random.below(2U),
               .transit = whole(0, 1),
               .routes = {{any_station(), 0.5, 0.5}, {any_station(), staying - 0.5, staying}}};
  }
  scenario.costs = {
      .event = 1000, .undo = 50 * whole(0, 2), .parcel = 50 * whole(0, 2), .latency = 500 * whole(0, 4)};
  scenario.medium = static_cast<Medium>(random.below(3));
  if (scenario.medium == Medium::shared) scenario.costs.latency /= 10;  // A saturated one never comes to rest.
  const std::size_t variant = random.below(variants().size() + 1);
  scenario.subnet = variant < variants().size() ? variants()[variant].subnet : plug_in_quota;
  scenario.withdraws_latest_first = random.bernoulli(0.5);
  return scenario;
}

Result run_on_engine(const Scenario& scenario, std::uint64_t seed) {
  const ModelDescription model = describe_on_virtual_machine(scenario);
  Settings settings = model.defaults;
  settings.end = scenario.end;
  settings.config.seed = seed;
  settings.config.make_throttle = make_unbatched_policy;
  return model.load(settings)(settings)->execute().result;
}

double sum_of(const TimeSplit& time) {
  return time.events + time.undone_events + time.rollback + time.messages + time.anti_messages + time.idle;
}

TEST(TimeWarpNet, CommitsWhatTheEngineDoesAndAccountsForEveryMessage) {
  test::for_seeds(40, [](std::uint64_t seed) {
    const Scenario scenario = random_scenario(seed);
    const Metrics metrics = run_net(scenario, seed);
    const Result engine = run_on_engine(scenario, seed);
    for (std::size_t station = 0; station < scenario.network.size(); ++station) {
      const ProcessMetrics& process = metrics.processes.at(station);
      EXPECT_EQ(process.committed_events, engine.workers.at(station).committed_events);
      EXPECT_NEAR(sum_of(process.time) / metrics.seconds, 1, 1e-9);
    }
    const auto fired = [&](const char* name) { return metrics.firings.at(name); };
    EXPECT_EQ(fired("local_running"), fired("commit") + fired("undo"));
    EXPECT_EQ(fired("receiving"), fired("send_message") + fired("send_anti"));
    EXPECT_EQ(fired("send_message"), fired("store_message") + fired("cancel_anti"));
    EXPECT_EQ(fired("send_anti"), fired("cancel_message") + fired("store_anti"));
    EXPECT_EQ(fired("store_anti"), fired("cancel_anti"));
    if (scenario.medium != Medium::random) {
      EXPECT_EQ(fired("store_anti"), 0U);
    }
  });
}

void expect_sound_block(const Marking& marking, const BlockPlaces& at) {
  EXPECT_LE(marking[at.processor].size(), 1U);
  EXPECT_LE(marking[at.received].size() + marking[at.rolling_back].size(), 1U);
  if (marking[at.input_queue].empty()) return;
  const Key& next = marking[at.input_queue].begin()->key;
  EXPECT_TRUE(marking[at.gvt].begin()->key <= next);
  EXPECT_TRUE(marking[at.history].empty() || marking[at.history].rbegin()->key < next);
}

TEST(TimeWarpNet, GvtNeverFallsNoQueuedEventIsInThePastAndNothingIsLeftOver) {
  test::for_seeds(30, [](std::uint64_t seed) {
    const Scenario scenario = random_scenario(seed);
    const TimeWarpNet whole = build_net(scenario, seed);
    Key gvt = start_key;
    std::size_t left_over = 0;
    const auto watch = [&](Time /*now*/, const Marking& marking) {
      const Key& latest = marking[whole.blocks[0].gvt].begin()->key;
      EXPECT_TRUE(gvt <= latest);
      gvt = latest;
      left_over = 0;
      for (const BlockPlaces& at : whole.blocks) {
        expect_sound_block(marking, at);
        for (const PlaceId place : {at.outgoing, at.finished, at.arrived, at.received, at.anti_queue,
                                    at.history, at.new_events, at.rolling_back, at.withdrawn})
          left_over += marking[place].size();
      }
      return !testing::Test::HasFailure();
    };
    simulate(whole.net, {.watch = watch});
    EXPECT_GE(gvt[0], scenario.end);
    EXPECT_EQ(left_over, 0U);
  });
}

constexpr Costs whole_seconds{
    .event = 10e9, .save = 0, .undo = 2e9, .message = 0, .parcel = 1e9, .step = 0, .latency = 30e9};

Station fixed_station(Time service, std::uint32_t jobs, std::vector<Route> routes) {
  return {.name = "station",
          .interarrival = {},
          .service = service,
          .distribution = ServiceDistribution::fixed,
          .jobs = jobs,
          .routes = std::move(routes)};
}

TEST(TimeWarpNet, OneJobInARingWaitsForEveryMessage) {
  const Metrics metrics =
      run_net({{fixed_station(1, 1, {{1, 1, 1}}), fixed_station(1, 0, {{0, 1, 1}})}, 4.5, whole_seconds}, 1);
  // Four visits of two events and a message each, and then one arrival.
  EXPECT_DOUBLE_EQ(metrics.seconds, 4 * (20 + 1 + 30 + 1) + 10);
  EXPECT_DOUBLE_EQ(metrics.sequential_seconds, 90);
  EXPECT_EQ(metrics.firings.at("rollback"), 0U);
}

TEST(TimeWarpNet, SendingAtArrivalTakesOneEventForEachVisit) {
  Scenario ring{{fixed_station(1, 1, {{1, 1, 1}}), fixed_station(1, 0, {{0, 1, 1}})}, 4.5, whole_seconds};
  ring.sending = Sending::arrival;
  // The visits begin at the same five times, and each sends its message at once.
  EXPECT_DOUBLE_EQ(run_net(ring, 1).seconds, 5 * (10 + 1 + 30 + 1));

  // Three jobs queue at the first station, so they reach the second at times 2, 4 and 6.
  Scenario queue{{fixed_station(2, 3, {{1, 1, 1}}), fixed_station(1, 0, {})}, 5, whole_seconds};
  queue.sending = Sending::arrival;
  const Metrics metrics = run_net(queue, 1);
  EXPECT_EQ(metrics.processes.at(0).messages, 3U);
  EXPECT_EQ(metrics.processes.at(1).committed_events, 2U);
}

TEST(TimeWarpNet, AStableRunIsNotAbandonedHoweverMuchALongLatencyWastes) {
  Scenario scenario = cpu_and_disk(20, 3000);
  scenario.costs.latency = 1000 * scenario.costs.event;
  const Metrics metrics = run_net(scenario, 1);
  EXPECT_EQ(metrics.end, RunEnd::end_time);
  EXPECT_GT(metrics.firings.at("undo"), 20 * metrics.firings.at("commit"));
}

TEST(TimeWarpNet, IndependentStationsGiveTheirNumberAsTheSpeedUp) {
  EXPECT_DOUBLE_EQ(run_net({Network(3, fixed_station(1, 5, {})), 100, whole_seconds}, 1).speedup(), 3);
}

// The second station has already passed its job on at time 5 when the first station's job arrives, with time 1.
Network chain_with_straggler() {
  return {fixed_station(1, 1, {{1, 1, 1}}), fixed_station(5, 1, {{2, 1, 1}}), fixed_station(1, 0, {})};
}

TEST(TimeWarpNet, AStragglerUndoesAnEventWhoseAntiMessageUndoesTwoMore) {
  const Metrics metrics = run_net({chain_with_straggler(), 100, whole_seconds}, 1);
  const auto counts = [&](std::size_t station) {
    const ProcessMetrics& of = metrics.processes.at(station);
    return std::vector{of.committed_events, of.rolled_back_events, of.rollbacks, of.messages, of.anti_messages};
  };
  EXPECT_THAT(counts(0), testing::ElementsAre(2, 0, 0, 1, 0));
  EXPECT_THAT(counts(1), testing::ElementsAre(4, 1, 1, 3, 1));
  EXPECT_THAT(counts(2), testing::ElementsAre(4, 2, 1, 0, 0));
  const TimeSplit& last = metrics.processes[2].time;
  EXPECT_THAT((std::vector{last.events, last.undone_events, last.rollback, last.messages, last.anti_messages}),
              testing::Pointwise(testing::DoubleEq(), {40, 20, 6, 3, 1}));
}

TEST(TimeWarpNet, AllTenActivitiesOfThePaperFireWhenMessagesCanOvertake) {
  Scenario scenario = cpu_and_disk(20, 1500);
  scenario.medium = Medium::random;
  const Metrics metrics = run_net(scenario, 1);
  for (const char* name : {"receiving", "cancel_anti", "store_message", "store_anti", "cancel_message",
                           "rollback", "local_running", "send_message", "store_new", "next_message"})
    EXPECT_GT(metrics.firings.at(name), 0U) << name;
}

TEST(TimeWarpNet, AWindowIsUsedToItsEdgeAndNoFurther) {
  Scenario scenario = cpu_and_disk(20, 1500);
  scenario.subnet = subnet_named("window");
  scenario.window = 20;
  const TimeWarpNet whole = build_net(scenario, 1);
  Time longest_lead = 0;
  const auto watch = [&](Time /*now*/, const Marking& marking) {
    for (const BlockPlaces& at : whole.blocks) {
      for (const Token& event : marking[at.history])
        longest_lead = std::max(longest_lead, time_of(event) - time_of(*marking[at.gvt].begin()));
    }
    return true;
  };
  simulate(whole.net, {.watch = watch});
  EXPECT_THAT(longest_lead, testing::AllOf(testing::Gt(15), testing::Le(20)));
}

// The first station holds GVT at 0 with its arrivals. The second station's departure is one window ahead. So
// the number of attempts until it is allowed to run is geometric, with mean e.
TEST(TimeWarpNet, AnEventOneWindowAheadRunsWithTheProbability1OverE) {
  const Scenario scenario{.network = {fixed_station(9, 20, {}), fixed_station(2, 1, {})},
                          .end = 5,
                          .costs = whole_seconds,
                          .subnet = subnet_named("probability"),
                          .window = 2};
  const std::int64_t runs = test::scaled(200);
  Tally pauses;
  for (std::int64_t seed = 0; seed < runs; ++seed)
    pauses.add(static_cast<double>(run_net(scenario, seed).firings.at("pause")));
  constexpr double deviation = 2.16;
  EXPECT_NEAR(pauses.mean(), std::numbers::e - 1, 4 * deviation / std::sqrt(runs));
}

// The last station's two penalties last from second 94 to 114, and its next event is there at 109.
TEST(TimeWarpNet, APenaltyIsServedUnlessTheProcessIsAtGvt) {
  Scenario scenario{chain_with_straggler(), 100, whole_seconds};
  EXPECT_DOUBLE_EQ(run_net(scenario, 1).seconds, 150);
  scenario.subnet = subnet_named("penalty");
  const Metrics metrics = run_net(scenario, 1);
  EXPECT_DOUBLE_EQ(metrics.seconds, 155);
  EXPECT_EQ(metrics.firings.at("pardon"), 1U);
  EXPECT_EQ(metrics.firings.at("sit_out"), 2U);
}

TEST(TimeWarpNet, AgreesWithTheRealSchedulerWhenThatHasNoBatches) {
  const Scenario scenario = cpu_and_disk(20, 5000);
  const Metrics net = run_net(scenario, 1);
  const Result engine = run_on_engine(scenario, 1);
  const auto fired = [&](const char* name) { return static_cast<double>(net.firings.at(name)); };
  EXPECT_NEAR(net.seconds / engine.wall_seconds, 1, 0.1);
  EXPECT_NEAR(fired("rollback") / static_cast<double>(engine.rollbacks), 1, 0.2);
  EXPECT_NEAR(fired("send_message") / static_cast<double>(engine.remote_messages), 1, 0.2);
}

}  // namespace
}  // namespace weft::detail::petri
