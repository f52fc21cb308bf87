#include "../support/commands.hpp"
#include "../support/temporary_file.hpp"

namespace weft::test {
namespace {

constexpr std::string_view overloaded_desk = "[[station]]\nname = '=desk'\ninterarrival = 1\nservice = 2\n";

TEST(ModelCommands, QueueingTakesItsFileAsAPlainArgumentAndShowsATable) {
  const TemporaryFile file(overloaded_desk);
  const Finished finished = weft("run queueing --end 100 " + file.path());
  EXPECT_EQ(finished.status, 0);
  expect_all(finished.output, {"name   utilization  mean jobs  throughput  mean response time  median ",
                               " p95 ", " p99\n    =desk  "});
}

TEST(ModelCommands, AWarningGoesOnceToStandardErrorAndLeavesTheJsonWhole) {
  const TemporaryFile file(overloaded_desk);
  const Finished finished = weft("run queueing " + file.path() + " --end 100 --json --replications 3");
  EXPECT_EQ(std::ranges::count(finished.errors, '\n'), 1);
  expect_all(finished.errors, {"weft: warning: station '=desk' cannot keep up"});
  const Json json = Json::parse(finished.output);
  EXPECT_EQ(json.at("config").at("file"), file.path());
  EXPECT_EQ(json.at("results").at("stations").at(0).at("name"), "=desk");
}

TEST(ModelCommands, AMissingOrSecondFileIsBadUsage) {
  expect_failure(weft("run queueing"), 2, {"needs a FILE"});
  expect_failure(weft("run epidemic"), 2, {"needs --graph FILE"});
  expect_failure(weft("run queueing first.toml second.toml"), 2, {"second.toml"});
}

TEST(GraphFiles, EveryRunSaysHowItReadItsFileAndWarnsOfAGuess) {
  const TemporaryFile contacts("20 1 2\n20 3 4\n40 1 2\n60 2 3\n");
  const Finished finished = weft("run epidemic " + contacts.path());
  expect_all(finished.output,
             {"edge-list; source: 2, target: 3, weight: not used; 4 nodes, 3 edges of 4 listed"});
  expect_all(finished.errors, {"warning", "--columns 2:3"});
  const Json graph = phold_json("--end 1 --columns 2:3 --graph " + contacts.path()).at("graph");
  EXPECT_EQ(std::tuple(graph.at("format"), graph.at("source"), graph.at("nodes"), graph.at("listed_edges")),
            std::tuple("edge-list", "2", 4, 4));
}

TEST(GraphFiles, BadWeightsMatterOnlyToARunThatUsesThem) {
  const TemporaryFile signs("1 2 -1\n2 3 1\n");
  EXPECT_EQ(phold_json("--end 1 --graph " + signs.path()).at("graph").at("edges"), 2);
  const std::string epidemic = "run epidemic " + signs.path();
  EXPECT_EQ(weft(epidemic).status, 0);
  EXPECT_EQ(weft(epidemic + " --transmission edge --unweighted").status, 0);
  expect_failure(weft(epidemic + " --transmission edge"), 2, {signs.path() + ":1:", "weight of 0 or more"});
}

}  // namespace
}  // namespace weft::test
