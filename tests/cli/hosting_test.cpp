// The command under a batch scheduler, with limits, and with streams closed.
#include <csignal>

#include "../support/commands.hpp"
#include "../support/seeds.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

TEST(Sigterm, EndsARunAsCtrlCDoesWithStatus143) {
  const TemporaryFolder folder;
  for (const std::string& mode :
       std::vector<std::string>{"--threads 2 --records " + folder / "out.csv", "--sync window --lookahead 0.1",
                                "--replications 4"}) {
    SCOPED_TRACE(mode);
    Process process(WEFT_PROGRAM, "run phold --json --lps 16 --end 1e12 " + mode);
    process.await_handler(SIGTERM);
    process.interrupt(SIGTERM);
    const Finished finished = process.finish();
    EXPECT_EQ(finished.status, 143);
    const Json json = Json::parse(finished.output);
    EXPECT_EQ(json.at("stop_reason"), "interrupted");
    if (json.at("config").at("records").is_null()) continue;
    EXPECT_EQ(std::ranges::count(folder.read("out.csv"), '\n'), 1 + json.at("committed_events").get<int>());
  }
}

TEST(Sigterm, LetsAStudyWriteWhatItHas) {
  const TemporaryFolder folder;
  Process process(WEFT_PROGRAM, "study phold --lps 16 --end 1e12 --out " + folder / "out");
  process.await_handler(SIGTERM);
  process.interrupt(SIGTERM);
  EXPECT_EQ(process.finish().status, 143);
  EXPECT_THAT(folder.read("out/results.json"), HasSubstr("\"complete\": false"));
}

TEST(ClosedStandardError, KeepsWarningsAndTheSummaryOutOfTheRecords) {
  const TemporaryFile overloaded("[[station]]\nname = 'desk'\nservice = 2\ninterarrival = 1\n");
  const TemporaryFolder folder;
  const std::string command = "run queueing " + overloaded.path() + " --end 5 --records ";
  const Finished usual = weft(command + "-");
  ASSERT_THAT(usual.errors, HasSubstr("warning"));
  EXPECT_EQ(weft(command + folder / "out.csv", {.closes_errors = true}).status, 0);
  EXPECT_EQ(folder.read("out.csv"), usual.output);
  EXPECT_EQ(weft(command + "-", {.closes_errors = true}).output, usual.output);
}

TEST(LimitedAddressSpace, IsEnoughForAModelThatFitsAndIsNamedOtherwise) {
  if (is_sanitized) GTEST_SKIP() << "the sanitizers reserve terabytes";
  const Surroundings limited{.address_space = 200 << 20};
  for (const std::string mode : {"", " --threads 4", " --threads 2 --inbox tbb", " --replications 2"})
    EXPECT_EQ(phold_json("--lps 50000 --end 0.1" + mode, limited).at("stop_reason"), "end_time") << mode;
  expect_failure(weft("run phold --lps 1000000", limited), 1, {"ulimit -v"});
  expect_failure(weft("run phold --lps 1000000 --memory 8G", limited), 1, {"ulimit -v"});
  expect_failure(weft("run phold --threads 100", limited), 1, {"of 100 threads", "ulimit -v"});
}

}  // namespace
}  // namespace weft::test
