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
      {with("--draw - --json"), {"standard output"}},
      {with("--draw " + network.path()), {"overwrite"}}};
  for (const auto& [arguments, words] : cases) expect_failure(weft(arguments), 2, words);
}

TEST_F(PetriCommand, ASaturatedNetworkGetsAWarning) {
  Process process(WEFT_PROGRAM,
                  "petri " + network.path() + " --event-cost 1ms --latency 1s --network shared --end 1e6");
  EXPECT_TRUE(process.await_error_text("queueing up"));
  process.interrupt();
  EXPECT_THAT(process.finish().output, HasSubstr("Interrupted"));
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
