// The real programs, run as a user runs them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sched.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <thread>

#include "../../catalog/built_in/models.hpp"
#include "../support/commands.hpp"

namespace weft::test {
namespace {

TEST(CommandLine, TheSummaryGivesTheFiguresOfTheJson) {
  const std::string arguments = "--lps 100 --end 2 --delay fixed --threads 2";
  const Finished finished = weft("run phold " + arguments);
  EXPECT_EQ(finished.status, 0);
  expect_all(finished.output,
             {"phold: 100 LPs", "2 threads", "end time", "committed events  1,600", "events/s",
              "event efficiency", "worker 1", phold_json(arguments).at("checksum").get<std::string>()});
}

TEST(CommandLine, JsonHasExactlyTheDocumentedKeys) {
  const Json json = phold_json("--lps 16 --threads 2 --pin none");
  Words keys{"committed_events", "processed_events", "rolled_back_events", "rollbacks",    "anti_messages",
             "remote_messages",  "null_messages",    "gvt_rounds",         "gvt_messages", "cpu"};
  ASSERT_EQ(json.at("workers").size(), 2U);
  EXPECT_EQ(keys_of(json.at("workers").at(0)), keys);
  keys.erase("cpu");
  keys.insert({"format_version", "model", "config", "stop_reason", "time", "wall_seconds", "event_rate",
               "peak_memory_bytes", "checksum", "gvt", "workers", "tuning", "results", "sync_used",
               "inbox_used"});
  EXPECT_EQ(keys_of(json), keys);
  EXPECT_EQ(json.at("stop_reason"), "end_time");
  EXPECT_EQ(json.at("time"), 100);
  EXPECT_TRUE(json.at("workers").at(0).at("cpu").is_null());
  EXPECT_THAT(json.at("checksum").get<std::string>(), testing::MatchesRegex("[0-9a-f]{16}"));
}

TEST(CommandLine, ProfileAddsWhereEachWorkersTimeWent) {
  const std::string arguments = "--lps 16 --end 5 --threads 2 --profile";
  EXPECT_EQ(keys_of(phold_json(arguments).at("workers").at(1).at("seconds")),
            (Words{"events", "rollback", "gvt", "inbox", "idle"}));
  expect_all(weft("run phold " + arguments).output, {"GVT lag", "idle"});
}

TEST(CommandLine, TheReportedConfigRepeatsTheRun) {
  const TemporaryFile graph("0 1\n1 2\n2 7\n");
  const Json first = phold_json(
      "--seed 18446744073709551615 --mean 0.3 --lookahead 0.1 --delay bimodal --payload 3 "
      "--population variable --graph " +
      graph.path());
  std::string arguments;
  for (const auto& item : first.at("config").items()) {
    if (item.value().is_null()) continue;
    std::string name = item.key();
    std::ranges::replace(name, '_', '-');
    arguments += "--" + name + "=" +
                 (item.value().is_string() ? item.value().get<std::string>() : item.value().dump()) + " ";
  }
  const Json second = phold_json(arguments);
  EXPECT_EQ(second.at("config"), first.at("config"));
  EXPECT_EQ(second.at("checksum"), first.at("checksum"));
  EXPECT_EQ(first.at("config").at("lps"), 4);
  EXPECT_EQ(first.at("config").at("threads"), first.at("workers").size());
}

TEST(CommandLine, TwoHyphensEndTheOptions) {
  const TemporaryFile graph("0 1\n");
  EXPECT_EQ(weft("run epidemic --end 1 -- " + graph.path()).status, 0);
  EXPECT_EQ(weft("run phold --end 1 --").status, 0);
}

TEST(CommandLine, EverySeedIsAlsoAStringThatRepeatsItsRun) {
  const Json json = phold_json("--lps 4 --end 2 --seed 9007199254740993 --replications 2");
  EXPECT_EQ(json.at("config").at("seed_text"), "9007199254740993");
  const Json& run = json.at("replications").at("runs").at(1);
  const std::string seed = run.at("seed_text");
  EXPECT_EQ(seed, run.at("seed").dump());
  EXPECT_EQ(phold_json("--lps 4 --end 2 --seed-text " + seed).at("checksum"), run.at("checksum"));
  EXPECT_EQ(phold_json("--lps 4 --end 2 --seed 3 --seed-text 4").at("config").at("seed_text"), "3");
}

TEST(CommandLine, EveryLevelHasHelpWithExamples) {
  for (const std::string level : {"weft", "weft run", "weft run phold", "weft topology"}) {
    const Finished finished = weft((level + " --help").substr(std::strlen("weft ")));
    EXPECT_EQ(finished.status, 0);
    expect_all(finished.output, {"Usage: " + level, "Examples:\n  " + level});
  }
  const std::string help = weft("run phold --help").output;
  for (const detail::Option& option : all_options(detail::describe_phold()))
    expect_all(help, {"--" + option.name, option.help});
}

TEST(CommandLine, VersionIsTheProjectsWithAnyCommit) {
  EXPECT_THAT(weft("--version").output,
              testing::MatchesRegex("weft " WEFT_VERSION "( [(]commit [0-9a-f]{10}(, modified)?[)])?\n"));
}

TEST(CommandLine, BadUsageGetsOneLineThatSaysWhatIsAllowedAndStatus2) {
  const TemporaryFile graph("0 1\n");
  const TemporaryFile bad_graph("0 1\n0 x\n");
  const std::vector<std::pair<std::string, Words>> cases{
      {"", {"or topology"}},
      {"rnu phold", {"unknown command 'rnu'", "or topology"}},
      {"run", {"model", "phold"}},
      {"run phlod --end 1", {"unknown model 'phlod'", "did you mean phold?"}},
      {"run --json phold", {"--json", "before"}},
      {"run phold extra", {"'extra'"}},
      {"run phold --thread 2", {"--thread ", "did you mean --threads?"}},
      {"run phold --end", {"--end", "a finite number"}},
      {"run phold --records= --json", {"--records", "not ''"}},
      {"run phold --records --json", {"--records", "not the option --json"}},
      {"run phold --end --lps=5", {"--end", "not the option --lps=5"}},
      {"run phold --json= --end 1", {"--json takes no value"}},
      {"run phold --check= --end 1", {"--check", "not ''"}},
      {"run phold -- --json", {"unexpected argument '--json'"}},
      {"run queueing -- --odd.toml", {"--odd.toml: "}},
      {"run phold --end -.5", {"--end", "'-.5'"}},
      {"run phold --end nan", {"--end", "'nan'", "0 or more"}},
      {"run phold --end 1\n2", {"--end"}},
      {"run phold --threads -1", {"--threads", "'-1'", "from 0 to"}},
      {"run phold --replications 0", {"--replications", "from 1 to"}},
      {"run phold --lps 0", {"--lps", "from 1 to"}},
      {"run phold --lps 4294967296", {"--lps", "from 1 to"}},
      {"run phold --lps 12abc", {"--lps", "'12abc'"}},
      {"run phold --remote 1.5", {"--remote", "from 0 to 1"}},
      {"run phold --memory lots", {"--memory", "512M"}},
      {"run phold --gvt waitfree",
       {"--gvt", "lb-ebt, fa, wait-free, uml, prn, lb-ebt-published or fa-published",
        "did you mean wait-free?"}},
      {"run phold --seed 1 --seed 2", {"--seed", "'1' and '2'"}},
      {"run phold --sync window", {"--lookahead", "above 0"}},
      {"run phold --lookahead 2", {"--lookahead 2", "--mean 1"}},
      {"run phold --lps 3 --graph " + graph.path(), {"--lps 3", "--graph", "2 nodes"}},
      {"run phold --graph " + bad_graph.path(), {bad_graph.path() + ":2:"}},
      {"topology --pin tight", {"--pin", "compact, scatter, none or auto"}}};
  for (const auto& [arguments, parts] : cases) {
    SCOPED_TRACE(arguments);
    expect_failure(weft(arguments), 2, parts);
  }
}

TEST(CommandLine, AFailedWriteIsStatus1) {
  for (const auto output : {Surroundings::Output::full_disk, Surroundings::Output::closed_pipe}) {
    expect_failure(weft("run phold --lps 4 --end 1", {.output = output}), 1,
                   {"cannot write to standard output"});
  }
}

TEST(CommandLine, AUsersModelGetsItsOwnOptionsAndResults) {
  const Finished finished = Process(COUNTDOWN_PROGRAM, "run countdown --from 7 --json").finish();
  EXPECT_EQ(finished.status, 0);
  const Json json = Json::parse(finished.output);
  EXPECT_EQ(json.at("stop_reason"), "drained");
  EXPECT_EQ(json.at("config").at("from"), 7);
  EXPECT_TRUE(json.at("config").at("end").is_null());
  EXPECT_EQ(json.at("results").at("ticks"), 7);
}

TEST(CommandLine, AFailedRunIsStatus1) {
  expect_failure(Process(COUNTDOWN_PROGRAM, "run countdown --explode").finish(), 1, {"countdown: ", "boom"});
}

TEST(CommandLine, ARunThatCouldNeverFitIsRefusedWithItsSize) {
  expect_failure(weft("run phold --lps 1000 --events-per-lp 1000000 --memory 64M"), 1,
                 {"1000000000 events", "--memory"});
}

TEST(CommandLine, ATerminalShowsProgressAndCtrlCGivesTheStatisticsSoFar) {
  for (const std::string mode : {"--sync sequential", "--threads 2"}) {
    SCOPED_TRACE(mode);
    Process process(WEFT_PROGRAM, "run phold --json --lps 16 --end 1e12 " + mode, {.terminal = true});
    ASSERT_TRUE(process.await_error_text(" left"));
    process.interrupt();
    const Finished finished = process.finish();
    EXPECT_EQ(finished.status, 130);
    expect_all(finished.errors, {"\rGVT ", "events/s", "event efficiency"});
    EXPECT_THAT(finished.errors, testing::EndsWith("\r\x1b[K"));
    const Json json = Json::parse(finished.output);
    EXPECT_EQ(json.at("stop_reason"), "interrupted");
    EXPECT_NEAR(json.at("committed_events").get<double>() / json.at("time").get<double>(), 16 * 16, 64);
  }
}

TEST(CommandLine, TheSummaryOfAnInterruptedRunSaysSo) {
  Process process(WEFT_PROGRAM, "run phold --lps 16 --end 1e12 --population variable");
  process.await_handler();
  process.interrupt();
  const Finished finished = process.finish();
  EXPECT_EQ(finished.status, 130);
  expect_all(finished.output, {"interrupted", "committed events"});
}

TEST(CommandLine, ASecondCtrlCKillsARunThatIsStuckInAnEvent) {
  Process process(WEFT_PROGRAM, "run phold --lps 2 --threads 2 --work 60000000000", {.terminal = true});
  ASSERT_TRUE(process.await_error_text("GVT"));
  while (!process.has_ended()) {
    process.interrupt();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  EXPECT_EQ(process.finish().signal, SIGINT);
}

TEST(CommandLine, UnderTasksetWorkersStayOnTheGivenCpuAndSaySo) {
  const int cpu = sched_getcpu();
  EXPECT_EQ(phold_json("--lps 16 --end 5", {.cpu = cpu}).at("workers").size(), 1U);
  const Json workers = phold_json("--lps 16 --end 5 --threads 3", {.cpu = cpu}).at("workers");
  EXPECT_EQ(workers.size(), 3U);
  for (const Json& worker : workers)
    EXPECT_TRUE(worker.at("cpu").is_null() || worker.at("cpu") == cpu) << worker;
  expect_all(weft("topology --threads 3", {.cpu = cpu}).output,
             {"Affinity mask:  " + std::to_string(cpu) + "\n", "only 1 can run at once"});
}

}  // namespace
}  // namespace weft::test
