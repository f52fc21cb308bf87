#include "../../catalog/pooling.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace weft::detail {
namespace {

ReplicationOutcome station_run(StopReason reason, Time time, double load) {
  ReplicationOutcome run;
  run.result.reason = reason;
  run.result.time = time;
  run.result.committed_events = 10;
  run.result.workers.resize(1);
  run.results = {{"stations", List{Value(Fields{{"name", "cpu"}, {"load", load}})}}};
  return run;
}

Outcome pooled(std::vector<ReplicationOutcome> runs, std::uint64_t asked_for) {
  return pool(std::move(runs), {.config = {.threads = 1}, .replications = asked_for}, 2);
}

TEST(Pooling, NestedNumbersBecomeMeansAndTheEarliestEndIsTheEnd) {
  const Outcome outcome =
      pooled({station_run(StopReason::end_time, 9, 1), station_run(StopReason::drained, 4, 2)}, 2);
  EXPECT_EQ(to_text(outcome.results), R"({"stations":[{"name":"cpu","load":1.5}]})");
  EXPECT_THAT(outcome.replications->estimates,
              testing::ElementsAre(testing::Key("committed_events"), testing::Key("results.stations.0.load")));
  EXPECT_EQ(std::tuple(outcome.result.reason, outcome.result.time), std::tuple(StopReason::drained, 4.0));
  EXPECT_EQ(outcome.result.event_rate, 10);
}

TEST(Pooling, AnInterruptedRunCountsInTheTotalsButNotInTheEstimates) {
  const Outcome outcome =
      pooled({station_run(StopReason::interrupted, 5, 1), station_run(StopReason::drained, 4, 2)}, 2);
  EXPECT_EQ(outcome.result.reason, StopReason::interrupted);
  EXPECT_EQ(outcome.result.committed_events, 20U);
  EXPECT_EQ(outcome.replications->estimates.at("results.stations.0.load").mean, 2);
}

TEST(Pooling, RunsThatWereNeverBegunMeanAnInterruption) {
  EXPECT_EQ(pooled({station_run(StopReason::drained, 4, 2)}, 2).result.reason, StopReason::interrupted);
}

}  // namespace
}  // namespace weft::detail
