// `weft petri`, through the real program.
#include <cmath>

#include "../support/commands.hpp"

namespace weft::test {
namespace {

class PetriCommand : public testing::Test {
 protected:
  [[nodiscard]] std::string with(const std::string& options) const {
    return "petri " + network.path() + " --event-cost 1.208ms --latency 1.4ms " + options;
  }

  const TemporaryFile network{
      "[[station]]\nname = 'cpu'\ninterarrival = 50\nservice = 10\nroutes = { disk = 0.5 }\n"
      "[[station]]\nname = 'disk'\nservice = 20\nroutes = { cpu = 1.0 }\n"};
};

TEST_F(PetriCommand, ReportsEachProcessAndCommitsWhatARunDoes) {
  const Json json = Json::parse(weft(with("--end 500 --seed 7 --throttle window --json")).output);
  EXPECT_EQ(keys_of(json), (Words{"format_version", "config", "costs_ns", "costs_origin", "stop_reason",
                                  "seconds", "sequential_seconds", "speedup", "firings", "processes"}));
  const Json& disk = json.at("processes").at(1);
  EXPECT_EQ(keys_of(disk), (Words{"name", "committed_events", "rolled_back_events", "rollbacks", "messages",
                                  "anti_messages", "seconds"}));
  EXPECT_EQ(disk.at("name"), "disk");
  EXPECT_EQ(json.at("config").at("throttle_window"), 20);
  const Json run = Json::parse(weft("run queueing --json --end 500 --seed 7 " + network.path()).output);
  EXPECT_EQ(json.at("firings").at("commit"), run.at("committed_events"));
}

TEST_F(PetriCommand, ReplicationsGiveMeansWithIntervalsAndEachCanBeRepeated) {
  const Json json = Json::parse(weft(with("--end 300 --replications 2 --json")).output);
  const Json& runs = json.at("replications").at("runs");
  const double first = runs.at(0).at("speedup");
  const double second = runs.at(1).at("speedup");
  const Json& estimate = json.at("replications").at("estimates").at("speedup");
  EXPECT_DOUBLE_EQ(json.at("speedup"), (first + second) / 2);
  EXPECT_NEAR(estimate.at("high"), (first + second + 12.706 * std::abs(first - second)) / 2, 1e-3);
  const std::string again = weft(with("--end 300 --json --seed " + runs.at(1).at("seed").dump())).output;
  EXPECT_EQ(Json::parse(again).at("processes"), runs.at(1).at("processes"));
  expect_all(weft(with("--end 300 --replications 2")).output,
             {"Means of 2 replications, with 95% confidence intervals", " ± ", "speedup", "disk", "idle"});
}

TEST_F(PetriCommand, DrawsTheNetWithItsSubnet) {
  const Finished finished = weft(with("--end 10 --throttle penalty --draw -"));
  EXPECT_THAT(finished.output, testing::AllOf(testing::StartsWith("digraph"), testing::EndsWith("}\n")));
  expect_all(finished.output, {"label=\"disk\"", "label=\"store_anti\"", "label=\"sit_out\""});
  expect_all(finished.errors, {"throttle penalty", "speedup"});
}

TEST_F(PetriCommand, BadInputGetsOneLineAndStatus2) {
  const TemporaryFile faulty("[[station]]\nname = 'cpu'\nservice = -1\n");
  const std::vector<std::pair<std::string, Words>> cases{
      {"petri", {"needs a FILE"}},
      {"petri " + faulty.path(), {faulty.path(), "service"}},
      {"petri " + network.path() + " --event-cost 0", {"--event-cost", "above 0"}},
      {with("--throttle adaptive"), {"none, window, probability or penalty"}},
      {with("--throttle none,windw"), {"--throttle", "windw"}},
      {with("--throttle none,"), {"--throttle"}},
      {with("--seed 1,2"), {"--seed"}},
      {with("--throttle none,window --draw -"), {"one net"}},
      {with("--throttle-window 1,2,...,2000"), {"over 1000 settings"}},
      {with("--throttle-window 1,2"), {"no difference", "--throttle window"}},
      {with("--draw - --json"), {"standard output"}},
      {with("--draw " + network.path()), {"would replace the network"}}};
  for (const auto& [arguments, words] : cases) expect_failure(weft(arguments), 2, words);
}

TEST_F(PetriCommand, ListsGiveOneComparisonOfTheSameJobs) {
  const std::string common = "--end 500 --replications 3 ";
  const std::string lists = common + "--throttle none,window --throttle-window 5,50";
  const Json json = Json::parse(weft(with(lists + " --json")).output);
  EXPECT_EQ(json.at("varied"), (Json{"throttle", "throttle_window"}));
  const Json& settings = json.at("settings");
  ASSERT_EQ(settings.size(), 3U) << "the window does not affect plain Time Warp";
  const Json alone = Json::parse(weft(with(common + "--throttle window --throttle-window 50 --json")).output);
  EXPECT_EQ(settings.at(2).at("replications"), alone.at("replications"));

  const auto seconds = [&](int setting, int run) {
    return settings.at(setting).at("replications").at("runs").at(run).at("seconds").get<double>();
  };
  double change = 0;
  for (int run = 0; run < 3; ++run) change += (seconds(2, run) / seconds(0, run) - 1) / 3;
  EXPECT_NEAR(settings.at(2).at("time_change").at("mean"), change, 1e-12);
  for (const Json& setting : settings)
    EXPECT_LE(settings.at(json.at("fastest").get<std::size_t>()).at("seconds"), setting.at("seconds"));
  expect_all(weft(with(lists)).output,
             {"against first", "\n  none ", "\n  window    50 ", "\nFastest: --throttle "});
}

TEST_F(PetriCommand, ARunawayIsAbandonedAndIsNeverTheFastest) {
  const Finished finished = weft("petri " + network.path() +
                                 " --event-cost 1ms --latency 20ms --network shared,direct --end 2000 --json");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.errors, HasSubstr("abandoned 1 run in which"));
  const Json json = Json::parse(finished.output);
  EXPECT_EQ(json.at("settings").at(0).at("stop_reason"), "abandoned");
  EXPECT_EQ(json.at("settings").at(1).at("stop_reason"), "end_time");
  EXPECT_TRUE(json.at("settings").at(1).at("time_change").is_null());
  EXPECT_EQ(json.at("fastest"), 1);
}

TEST_F(PetriCommand, CtrlCGivesTheFiguresSoFar) {
  for (const std::string options : {"", " --replications 50"}) {
    Process process(WEFT_PROGRAM, with("--json --end 1e12" + options));
    process.await_handler();
    process.interrupt();
    const Finished finished = process.finish();
    EXPECT_EQ(finished.status, 130);
    const Json json = Json::parse(finished.output);
    EXPECT_EQ(json.at("stop_reason"), "interrupted");
    EXPECT_EQ(json.at("processes").size(), 2U);
  }
}

}  // namespace
}  // namespace weft::test
