#include "../support/commands.hpp"

namespace weft::test {
namespace {

TEST(ReplicationsOption, GivesTotalsAndEstimatesThatDoNotDependOnTheThreads) {
  const std::string arguments = "--lps 8 --end 5 --population variable --replications 6 --threads ";
  const Json json = phold_json(arguments + "1");
  const Json parallel = phold_json(arguments + "2");
  for (const char* key : {"replications", "checksum", "committed_events", "results", "time", "stop_reason"})
    EXPECT_EQ(parallel.at(key), json.at(key)) << key;
  EXPECT_EQ(parallel.at("config").at("threads"), parallel.at("workers").size());

  const Json& estimates = json.at("replications").at("estimates");
  EXPECT_EQ(keys_of(estimates), (Words{"committed_events", "results.pending_events"}));
  EXPECT_NEAR(6 * estimates.at("committed_events").at("mean").get<double>(), json.at("committed_events"), 1e-6);
  EXPECT_EQ(estimates.at("results.pending_events").at("mean"), json.at("results").at("pending_events"));
  expect_all(weft("run phold " + arguments + "2").output,
             {"6 sequential replications", "results.pending_events", "95% confidence interval"});
}

TEST(ReplicationsOption, ListsTheSeedThatRepeatsEachRun) {
  const Json run = phold_json("--lps 8 --end 5 --replications 3").at("replications").at("runs").at(2);
  EXPECT_EQ(phold_json("--lps 8 --end 5 --seed " + run.at("seed").dump()).at("checksum"), run.at("checksum"));
}

TEST(ReplicationsOption, AFailureNamesTheReplicationAndItsSeed) {
  expect_failure(Process(COUNTDOWN_PROGRAM, "run countdown --explode --replications 4").finish(), 1,
                 {"replication 0 (seed ", "boom"});
}

TEST(ReplicationsOption, CtrlCEndsThoseUnderWayAndBeginsNoMore) {
  Process process(WEFT_PROGRAM, "run phold --json --lps 16 --end 1e12 --threads 2 --replications 50",
                  {.terminal = true});
  const Json replications = interrupt_under_way(process).at("replications");
  EXPECT_EQ(replications.at("finished"), 0);
  EXPECT_LE(replications.at("runs").size(), 2U);
  EXPECT_TRUE(replications.at("estimates").empty());
}

}  // namespace
}  // namespace weft::test
