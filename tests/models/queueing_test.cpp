#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "networks.hpp"

namespace weft::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string three_fixed_jobs() { return station("=desk", "jobs = 3\nservice = 4\ndistribution = 'fixed'"); }

std::vector<std::string> warnings_of(const std::string& network) {
  return build_model(detail::describe_queueing(), network, "")->settings().warnings;
}

TEST(Queueing, AveragesCoverExactlyTheTimeFromTheWarmUpToTheEnd) {
  const ModelRun run = run_network(three_fixed_jobs(), "warmup=5 end=10");
  EXPECT_DOUBLE_EQ(station_result(run, 0, "mean_jobs"), (2 * 3 + 1 * 2) / 5.0);
  EXPECT_EQ(station_result(run, 0, "utilization"), 1);
  EXPECT_EQ(number_at(run.results, "completed_jobs"), 1);
  EXPECT_EQ(number_at(run.results, "mean_response_time"), 8);
}

TEST(Queueing, ANetworkThatEmptiesCountsAsIdleUntilTheEnd) {
  EXPECT_EQ(station_result(run_network(three_fixed_jobs(), "end=24"), 0, "utilization"), 0.5);
}

TEST(Queueing, AnInterruptedRunAveragesOverTheTimeThatItReached) {
  const std::string network = station("a", "jobs = 3\nservice = 1\nroutes = { a = 1 }") +
                              station("stuck", "jobs = 2\nservice = 1e15\ndistribution = 'fixed'");
  const auto simulation = build_model(detail::describe_queueing(), network, "end=1e14");
  simulation->on_progress([&](const Progress& progress) {
    if (progress.gvt > 0) simulation->interrupt();
  });
  const detail::Outcome outcome = simulation->execute();
  EXPECT_EQ(outcome.result.reason, StopReason::interrupted);
  EXPECT_NEAR(station_result(outcome, 0, "mean_jobs"), 3, 1e-6);
  EXPECT_NEAR(station_result(outcome, 0, "throughput"), 1, 0.5);
  EXPECT_DOUBLE_EQ(station_result(outcome, 1, "mean_jobs"), 2);
}

TEST(Queueing, RecordsFollowEachJobAndKeepNamesAsText) {
  EXPECT_EQ(run_network(three_fixed_jobs(), "end=9 records=-").records,
            "time,station,event,job\n0,'=desk,arrived,0\n0,'=desk,arrived,1\n0,'=desk,arrived,2\n"
            "4,'=desk,left,0\n8,'=desk,left,1\n");
}

TEST(Queueing, RecordsAndResultsAreTheSameInEveryMode) {
  for (const auto& [name, sync] :
       {std::pair("cpu_and_disk", "optimistic"), std::pair("terminals", "optimistic"),
        std::pair("terminals", "null-message"), std::pair("terminals", "window")}) {
    const std::string options = "end=2000 warmup=100 records=- ";
    const ModelRun expected = run_network(example_network(name), options);
    const ModelRun run = run_network(example_network(name), options + "threads=2 sync=" + sync);
    EXPECT_THAT(expected.records, HasSubstr("disk,routed"));
    EXPECT_EQ(run.records, expected.records) << name << ", " << sync;
    EXPECT_EQ(to_json(run.results), to_json(expected.results)) << name << ", " << sync;
  }
}

TEST(Queueing, RefusesSettingsThatTheNetworkCannotKeep) {
  const auto refusal = [](const std::string& name, const std::string& options) {
    return refusal_of(detail::describe_queueing(), example_network(name), options);
  };
  EXPECT_THAT(refusal("cpu_and_disk", "sync=window"), AllOf(HasSubstr("'cpu'"), HasSubstr("'transit'")));
  EXPECT_THAT(refusal("terminals", "lookahead=0.6"), AllOf(HasSubstr("--lookahead 0.6"), HasSubstr("0.5")));
  EXPECT_THAT(refusal("terminals", "warmup=10 end=10"), HasSubstr("--warmup 10"));
  EXPECT_THAT(refusal("terminals", "placement=metis"), HasSubstr("--graph"));
}

TEST(Queueing, TheDefaultEndFollowsTheWarmUpAndTheUnitOfTime) {
  const auto simulation =
      build_model(detail::describe_queueing(), station("a", "interarrival = 0.25\nservice = 0.1"), "warmup=7");
  EXPECT_EQ(simulation->settings().end, 50'007);
}

TEST(Queueing, SoundNetworksGetNoWarning) {
  for (const char* name : {"cpu_and_disk", "cpu_and_fast_disk", "terminals"})
    EXPECT_THAT(warnings_of(example_network(name)), IsEmpty()) << name;
  EXPECT_THAT(warnings_of(station("a", "interarrival = 1\nservice = 2.9\nservers = 3")), IsEmpty());
}

TEST(Queueing, WarnsOfAStationThatReturningJobsOverload) {
  EXPECT_THAT(warnings_of(station("a", "interarrival = 10\nservice = 1\nroutes = { a = 0.9 }")),
              ElementsAre(HasSubstr("'a' cannot keep up")));
}

TEST(Queueing, DoesNotWarnOfAStationThatABottleneckShields) {
  EXPECT_THAT(warnings_of(station("a", "interarrival = 1\nservice = 4\nroutes = { b = 1 }") +
                          station("b", "service = 2")),
              ElementsAre(HasSubstr("'a' cannot keep up: its load is 4 ")));
}

TEST(Queueing, WarnsOfJobsThatCanNeverLeave) {
  EXPECT_THAT(warnings_of(station("a", "interarrival = 9\nservice = 1\nroutes = { b = 0.1 }") +
                          station("b", "service = 1\nroutes = { b = 1 }")),
              ElementsAre(HasSubstr("'b' can never leave")));
}

TEST(Queueing, WarnsOfAClosedNetworkThatLeaks) {
  EXPECT_THAT(warnings_of(station("a", "jobs = 2\nservice = 1\nroutes = { a = 0.999 }")),
              ElementsAre(HasSubstr("leave at station 'a'")));
}

}  // namespace
}  // namespace weft::test
