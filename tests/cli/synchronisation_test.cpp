// Sync modes, throttles and `weft nulls`, through the real program.
#include <gmock/gmock.h>

#include "../support/commands.hpp"

namespace weft::test {
namespace {

TEST(SyncOptions, EveryModeAndThrottleGivesTheSequentialChecksum) {
  const std::string model = "--lps 200 --end 5 --lookahead 0.1 --threads 3 ";
  const Json expected = phold_json(model + "--sync sequential").at("checksum");
  for (const std::string options :
       {"--sync hybrid", "--sync hybrid --throttle none", "--inbox list", "--sync window",
        "--sync window --barrier butterfly", "--sync null-message",
        "--sync null-message --null-interval 0.05 --null-cancellation off --null-skip off", "--throttle none",
        "--throttle window --throttle-window 0.5", "--throttle probability",
        "--throttle penalty --work 100 --work-share 0.3"}) {
    const Json json = phold_json(model + options);
    EXPECT_EQ(json.at("checksum"), expected) << options;
    EXPECT_EQ(json.at("null_messages") > 0, options.starts_with("--sync null")) << options;
  }
}

TEST(SyncOptions, ANamedProtocolOrQueueIsTheOneThatRuns) {
  const std::vector<std::tuple<std::string, std::string, std::string>> cases{
      {"--threads 2", "hybrid", "moodycamel"},
      {"--threads 5", "hybrid", "list"},
      {"--threads 5 --sync optimistic", "optimistic", "list"},
      {"--threads 2 --throttle adaptive --inbox list", "optimistic", "list"},
      {"--threads 5 --sync hybrid --inbox moodycamel", "hybrid", "moodycamel"}};
  for (const auto& [options, sync, inbox] : cases) {
    const Json json = phold_json("--lps 20 --end 1 --lookahead 0.1 " + options);
    EXPECT_EQ(json.at("sync_used"), sync) << options;
    EXPECT_EQ(json.at("inbox_used"), inbox) << options;
  }
}

TEST(Tuning, IsInTheJsonAndInOneLineOfTheSummary) {
  const Json json = phold_json("--lps 4 --events-per-lp 1 --end 10");
  ASSERT_EQ(json.at("tuning").size(), 1U);
  const Json& choice = json.at("tuning").at(0);
  EXPECT_EQ(keys_of(choice), (Words{"time", "workers", "moved_lps", "reason"}));
  EXPECT_EQ(choice.at("workers"), 1);
  EXPECT_EQ(json.at("config").at("pin"), "auto");
  EXPECT_EQ(json.at("config").at("placement"), "auto");
  EXPECT_THAT(weft("run phold --lps 4 --events-per-lp 1 --end 10").output,
              testing::ContainsRegex("\n  tuning +1 worker: [a-zA-Z ]+\n"));
}

TEST(Tuning, KeepsTheWorkerCountIfEvenADefaultAlgorithmIsSetExplicitly) {
  for (const std::string explicit_choice :
       {"--sync optimistic", "--gvt wait-free", "--throttle adaptive", "--inbox moodycamel"}) {
    const Json json = phold_json("--end 1 " + explicit_choice);
    for (const Json& worker : json.at("workers"))
      EXPECT_GT(worker.at("committed_events"), 0) << explicit_choice;
    EXPECT_GT(json.at("gvt_rounds"), 0) << explicit_choice;
  }
}

TEST(SyncOptions, AConservativeModeWithoutLookaheadIsRefusedWithTheRemedy) {
  const Finished finished = weft("run phold --sync window");
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.errors, testing::HasSubstr("--lookahead"));
}

TEST(Nulls, GivesEachOfThePapersEstimatesAndAnIntervalForABudget) {
  const Json uniform = Json::parse(
      weft("nulls --processes 10 --lines 4 --lookahead 0.5 --frequency 2 --cancelled 0.5 --budget 40000 --json")
          .output);
  EXPECT_EQ(uniform.at("null_messages_by_lookahead"), 20'000);
  EXPECT_EQ(uniform.at("null_messages_by_frequency"), 5000);
  EXPECT_EQ(uniform.at("suggested_interval"), 0.25);
  EXPECT_THAT(weft("nulls --processes 3 --lookahead 0.5,0.25").output,
              testing::HasSubstr(" 9000 null messages"));
  EXPECT_THAT(weft("nulls --lookahead 1 --budget 10").output, testing::HasSubstr("above the lookahead"));
}

TEST(Nulls, RefusesWhatItCannotAnswer) {
  for (const char* options :
       {"", "--lookahead 0", "--lookahead 1,", "--lookahead 1,2 --lines 3", "--lookahead 1 --cancelled 1"}) {
    EXPECT_EQ(weft(std::string("nulls ") + options).status, 2) << options;
  }
}

}  // namespace
}  // namespace weft::test
