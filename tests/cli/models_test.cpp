#include "../support/commands.hpp"
#include "../support/temporary_file.hpp"

namespace weft::test {
namespace {

constexpr std::string_view overloaded_desk = "[[station]]\nname = '=desk'\ninterarrival = 1\nservice = 2\n";

TEST(ModelCommands, QueueingTakesItsFileAsAPlainArgumentAndShowsATable) {
  const TemporaryFile file(overloaded_desk);
  const Finished finished = weft("run queueing --end 100 " + file.path());
  EXPECT_EQ(finished.status, 0);
  expect_all(finished.output, {"name   utilization  mean jobs  throughput  mean response time\n    =desk  "});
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

}  // namespace
}  // namespace weft::test
