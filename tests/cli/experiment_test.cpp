// `weft experiment` as a user runs it.
#include <fstream>

#include "../support/commands.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

class ExperimentCommand : public testing::Test {
 protected:
  ExperimentCommand() {
    for (const int servers : {1, 2}) {
      std::ofstream(folder / (std::to_string(servers) + ".toml"))
          << "[[station]]\nname = \"desk\"\ninterarrival = 1\nservice = 0.8\nservers = " << servers << "\n";
    }
  }

  TemporaryFolder folder;
  std::string out = " --out " + folder / "out";
  std::string one = folder / "1.toml";
  std::string two = folder / "2.toml";
};

TEST_F(ExperimentCommand, PrintsTheAnswerAndWritesFilesThatReportReadsAgain) {
  const std::string command =
      "experiment queueing --warmup 20 --end 200 --sample-every 50 --file " + one + "," + two;
  const Finished finished = weft(command + out);
  EXPECT_EQ(finished.status, 0);
  EXPECT_EQ(finished.errors, "");
  expect_all(finished.output, {"beyond doubt, after 10 replications", "is lower with file=2.toml: ",
                               "runs.csv, series.csv, results.json and report.html"});
  EXPECT_THAT(folder.read("out/runs.csv"), testing::StartsWith("file,replication,seed,completed_jobs,"));

  const Finished again = weft(command + " --json --threads 1 --out " + folder / "again");
  EXPECT_EQ(again.output, folder.read("out/results.json"));
  const Json results = Json::parse(again.output);
  EXPECT_EQ(results.at("format_version"), 1);
  const Json& second = results.at("settings").at(1);
  EXPECT_EQ(second.at("options"), (Json{{"file", two}}));
  EXPECT_EQ(second.at("estimates").at("throughput").at("count"), 10);
  EXPECT_LT(second.at("differences").at("stations.desk.utilization").at("high"), 0);

  const std::string page = folder.read("out/report.html");
  std::filesystem::remove(folder / "out/report.html");
  EXPECT_THAT(weft("report " + folder / "out").output, HasSubstr("is lower with"));
  EXPECT_EQ(folder.read("out/report.html"), page);
  expect_failure(weft("report " + folder / "out" + " --out " + folder / "out/runs.csv"), 2, {"would replace"});
  expect_failure(weft("report " + folder / "out " + folder / "again"), 2, {"an experiment"});
}

TEST_F(ExperimentCommand, KeepsTheFinishedRunsWhenItIsKilledOrInterrupted) {
  const std::string command = "experiment phold --lps 4 --end 1,1e15 --replications 1 --threads 1" + out;
  for (const int signal : {SIGKILL, SIGINT}) {
    Process process(WEFT_PROGRAM, command, {.terminal = true});
    ASSERT_TRUE(process.await_error_text("run 2 of 2"));
    process.interrupt(signal);
    const Finished finished = process.finish();
    if (signal == SIGKILL) continue;
    EXPECT_EQ(finished.status, 130);
    expect_all(finished.errors, {"already has 1 of these 2 runs", "The same command resumes"});
  }
  EXPECT_EQ(std::ranges::count(folder.read("out/runs.csv"), '\n'), 2);
  EXPECT_EQ(Json::parse(folder.read("out/results.json")).at("complete"), false);
}

TEST_F(ExperimentCommand, StartsFromACheckpointAsAReseededRunDoes) {
  const std::string warm = folder / "warm.weft";
  ASSERT_EQ(weft("run queueing --seed 5 --warmup 50 --end 100 --checkpoint " + warm + " " + two).status, 0);
  const std::string from = "experiment queueing --replications 2 --json --fresh --from " + warm + out;
  const Finished finished = weft(from + " --end 200 " + two);
  EXPECT_THAT(finished.errors, HasSubstr("taken from the checkpoint: --warmup=50"));
  const std::string rows = folder.read("out/runs.csv");
  const std::size_t seed_at = rows.find("\n1,") + 3;
  const std::string seed = rows.substr(seed_at, rows.find(',', seed_at) - seed_at);
  const Json alone = Json::parse(weft("run queueing --json --seed 5 --warmup 50 --end 200 --resume " + warm +
                                      " --reseed " + seed + " " + two)
                                     .output);
  const Json& results = alone.at("results");
  EXPECT_THAT(rows, HasSubstr(seed + "," + results.at("completed_jobs").dump() + ","));
  EXPECT_THAT(rows, HasSubstr("," + results.at("mean_response_time").dump() + ","));

  // The statistics start again at the checkpoint, and the desk loses a server.
  const Json settings =
      Json::parse(weft(from + " --warmup 100 --end 600 --file " + two + "," + one).output).at("settings");
  EXPECT_NEAR(settings[0]["estimates"]["throughput"]["mean"], 1, 0.08);
  EXPECT_NEAR(settings[0]["estimates"]["stations.desk.utilization"]["mean"], 0.4, 0.05);
  EXPECT_GT(settings[1]["differences"]["mean_response_time"]["mean"], 1);

  expect_failure(weft(from + " --end 100 " + two), 2, {"is at time 100: give a later --end"});
  expect_failure(weft(from + " --warmup 70 " + two), 2, {"cannot be reset at --warmup 70"});
  expect_failure(weft("experiment phold --from " + warm + out), 2, {"another model"});
}

TEST_F(ExperimentCommand, AModelsOwnOptionTakesThePlaceOfAnExperiments) {
  const Finished finished = Process(COUNTDOWN_PROGRAM, "experiment --from 3,5 --replications 2" + out).finish();
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.output, HasSubstr("ticks is higher with from=5: 5 against 3 (+67%)."));
}

}  // namespace
}  // namespace weft::test
