#include <array>

#include "../../cli/command_line.hpp"
#include "../support/commands.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

class StudyCommands : public testing::Test {
 protected:
  Finished finish(const std::string& arguments, const char* program = WEFT_PROGRAM) {
    return Process(program, arguments + out).finish();
  }

  TemporaryFolder folder;
  std::string out = " --out " + folder / "out";
};

TEST_F(StudyCommands, AStudyPrintsATableAndWritesItsFiles) {
  const Finished finished = finish("study phold --lps 16 --end 4 --threads 1,2");
  EXPECT_EQ(finished.status, 0);
  EXPECT_EQ(finished.errors, "");
  EXPECT_THAT(finished.output, testing::ContainsRegex("speed-up.*--sync sequential.*--threads 2"));
  const Json results = Json::parse(folder.read("out/results.json"));
  EXPECT_THAT(finished.output, HasSubstr(results.at("disturbed") ? "DISTURBED" : "Best:"));
  EXPECT_EQ(std::ranges::count(folder.read("out/results.csv"), '\n'), 10);
  EXPECT_EQ(results.at("command"), "weft study phold --lps 16 --end 4 --threads 1,2 --out out");
  EXPECT_TRUE(results.at("machine").at("kernel").is_string());
  EXPECT_THAT(folder.read("out/report.html"), HasSubstr("<svg"));
}

TEST_F(StudyCommands, ControlCharactersInNamesAreStoredAndNeverShown) {
  const auto expect_no_controls = [](const std::string& text) {
    for (const char* control : {"\x1B\x7F", "\x1B ", "\x7F", "\u009B"})
      EXPECT_THAT(text, testing::Not(HasSubstr(control)));
  };
  const std::string file = folder / "a\x1B\x7F\u009B.toml";
  for (const std::string& name : {file, folder / "b.toml"})
    std::ofstream(name) << "[[station]]\nname = \"x\\u001B\\u007F\\u009By\"\ninterarrival = 1\nservice = 2\n";
  const std::string study =
      "study queueing --end 9 --threads 1 --repeat 1 --file " + file + "," + folder / "b.toml" + out;
  const std::string run = "run queueing --end 9 " + file;
  const std::string report = "report " + folder / "out";
  for (const std::string& arguments :
       {study, study + " --json", run, run + " --json", report, run + " --records /dev/stderr"}) {
    const Finished finished = Process(WEFT_PROGRAM, arguments, {.terminal = true}).finish();
    EXPECT_EQ(finished.status, 0) << finished.errors;
    expect_no_controls(finished.output);
    expect_no_controls(finished.errors);
  }
  expect_no_controls(folder.read("out/report.html"));

  // Earlier releases did not escape these two.
  std::string results = folder.read("out/results.json");
  const std::string escaped = R"(\u007f\u009b)";
  results.replace(results.find(escaped), escaped.size(), "\x7F\u009B");
  std::ofstream(folder / "out/results.json") << results;
  EXPECT_EQ(Process(WEFT_PROGRAM, report).finish().status, 0);
}

TEST_F(StudyCommands, APredictionSaysThatItIsOneAndRecommendsASetting) {
  const Finished finished =
      finish("predict phold --lps 64 --end 2 --threads 2,4,...,16 --event-cost 1ms --latency 1us");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.output, testing::ContainsRegex("PREDICTED.*--threads 8.*--latency 1us.*Recommended:"));
}

TEST_F(StudyCommands, APredictionWarnsThatAGivenEventCostReplacesTheWork) {
  const Finished finished =
      finish("predict phold --lps 4 --end 1 --threads 2 --event-cost 1us --latency 1us --work 5");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.errors, HasSubstr("--work has no effect"));
  EXPECT_THAT(folder.read("out/report.html"), HasSubstr("--work has no effect"));
}

TEST_F(StudyCommands, AReportIsStatus3IfTheSecondStudyIsSlower) {
  ASSERT_EQ(finish("study phold --lps 4 --end 1 --threads 1").status, 0);
  Json results = Json::parse(folder.read("out/results.json"));
  results.at("disturbed") = false;
  for (Json& point : results.at("points")) point.at("disturbed") = false;
  const auto write_with_rate = [&](const std::string& name, double rate) {
    for (Json& run : results.at("runs")) run.at("event_rate") = rate + run.at("repeat").get<double>();
    std::ofstream(folder / name) << results;
    return folder / name + " ";
  };
  const std::string fast = write_with_rate("fast.json", 1000);
  const std::string slow = write_with_rate("slow.json", 900);
  const std::string report = "report --out " + folder / "both.html ";
  const Finished slower = weft(report + fast + slow + "--fail-if-slower 5%");
  EXPECT_EQ(slower.status, 3);
  expect_all(slower.output, {"One thread against one: slower", "--threads 1"});
  EXPECT_THAT(slower.errors, HasSubstr("slower by more than 5%"));
  EXPECT_EQ(weft(report + slow + fast + "--fail-if-slower 5%").status, 0);

  const Finished tolerated = weft(report + fast + slow + "--fail-if-slower 15% --json");
  EXPECT_EQ(tolerated.status, 0);
  const Json compared = Json::parse(tolerated.output).at("comparisons").at(0);
  EXPECT_NEAR(compared.at("best").at("ratio").at("value").get<double>(), 0.9, 0.001);
  EXPECT_EQ(compared.at("slowdowns"), Json::array());

  for (Json& run : results.at("runs")) run.at("checksum") = "another";
  expect_failure(weft(report + fast + write_with_rate("other.json", 1) + "--fail-if-slower 5%"), 2,
                 {"share no setting"});
  expect_failure(weft(report + fast + slow + "--fail-if-slower 0.05"), 2, {"such as 5%"});
  expect_failure(weft(report + fast + "--fail-if-slower 5%"), 2, {"two studies"});
}

TEST_F(StudyCommands, WhatCannotRunIsRefusedBeforeAnythingDoes) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"study phold --remote 0.5,1.5", "'1.5'"},
      {"study phold --threads 1,,2", "--threads"},
      {"study phold --threads 2,2", "twice"},
      {"study phold --threads 1 --threads 2", "twice"},
      {"study phold --thread 1,2", "did you mean --threads?"},
      {"study phold --cpus l4", "such as 0-3+8"},
      {"study phold --cpus 65535", "cannot use CPU 65535"},
      {"study phold --time-limit 5", "needs --precision"},
      {"bench --threads 2", "unknown option"},
      {"study phold --repeat 0", "--repeat"},
      {"study phold --sync optimistic,window", "lookahead above 0"},
      {"study phold --events-per-lp 1,1000000 --memory 64M", "of memory"},
      {"study phold --seed 1,2,3,...,1000 --lps 1,2,3,...,1000", "the limit is 10000"},
      {"study phold --records events.csv", "--records"},
      {"study phold --latency 1us", "unknown option"},
      {"study queueing /no/such.toml", "/no/such.toml"},
      {"study --preset lbebt", "did you mean lb-ebt?"},
      {"study --preset uml phold", "either"},
      {"study", "--preset"},
      {"predict phold --latency 1kg", "1.208ms"},
      {"predict phold --event-cost 0", "above 0"},
      {"predict phold --replications 2", "--replications"}};
  for (const auto& [arguments, part] : cases) {
    SCOPED_TRACE(arguments);
    const Finished finished = finish(arguments);
    EXPECT_EQ(finished.status, 2);
    EXPECT_THAT(finished.errors, HasSubstr(part));
    EXPECT_THAT(folder.names(), testing::IsEmpty());
  }
}

TEST_F(StudyCommands, CtrlCWritesWhatThereIsAndTheSameCommandResumes) {
  const std::string arguments =
      "study phold --lps 2 --events-per-lp 1 --end 10 --work 4000000 --threads 1 --repeat 4";
  Process process(WEFT_PROGRAM, arguments + out, {.terminal = true});
  ASSERT_TRUE(process.await_error_text("run 4 of 10 | "));
  process.interrupt();
  const Finished interrupted = process.finish();
  EXPECT_EQ(interrupted.status, 130);
  EXPECT_THAT(interrupted.errors, HasSubstr(" left"));
  EXPECT_THAT(folder.read("out/results.json"), HasSubstr("\"complete\": false"));
  const std::string saved = folder.read("out/journal.jsonl");

  const Finished resumed = finish(arguments);
  EXPECT_EQ(resumed.status, 0);
  EXPECT_THAT(resumed.errors, HasSubstr("resuming"));
  EXPECT_THAT(folder.read("out/journal.jsonl"), testing::StartsWith(saved));
  EXPECT_EQ(std::ranges::count(folder.read("out/results.csv"), '\n'), 9);
}

TEST_F(StudyCommands, ABenchmarkShowsItsProgressAndSaysHowToResume) {
  Process process(WEFT_PROGRAM, "bench --quick --json" + out, {.terminal = true});
  ASSERT_TRUE(process.await_error_text("run 2 of "));
  process.interrupt();
  const Finished interrupted = process.finish();
  EXPECT_EQ(interrupted.status, 130);
  EXPECT_THAT(interrupted.errors, HasSubstr("'weft bench --quick" + out + "' resumes"));
  const Json results = Json::parse(interrupted.output);
  EXPECT_EQ(results, Json::parse(folder.read("out/results.json")));
  EXPECT_EQ(results.at("workloads").size(), 5U);
  EXPECT_TRUE(results.at("machine").at("core_to_core_ns").is_array());
  EXPECT_THAT(folder.read("out/report.html"), HasSubstr("The benchmark was interrupted"));
  expect_failure(finish("bench"), 2, {"differs in: length"});
}

TEST_F(StudyCommands, DisagreeingChecksumsAreStatus1AndLeaveNoResults) {
  const std::string path = folder / ".";
  const std::array words{"weft", "study", "phold", "--out", path.c_str()};
  testing::internal::CaptureStderr();
  const int status =
      run_command_line({"weft", "", "", {phold_with_hidden_input()}}, words.size(), words.data());
  EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("CHECKSUMS DISAGREE"));
  EXPECT_EQ(status, 1);
  EXPECT_THAT(folder.names(), ElementsAre("journal.jsonl"));
}

TEST_F(StudyCommands, AUsersModelIsStudiedOverItsOwnOptions) {
  EXPECT_EQ(finish("study --lps 4 --from 3,7 --threads 2 --repeat 1", COUNTDOWN_PROGRAM).status, 0);
  EXPECT_THAT(folder.read("out/results.csv"), testing::StartsWith("from,threads,"));
  EXPECT_THAT(folder.read("out/results.json"), HasSubstr("\"ticks\": 7"));
}

TEST_F(StudyCommands, AFailedRunNamesItsSetting) {
  const Finished finished = finish("study --explode=false,true", COUNTDOWN_PROGRAM);
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.errors, testing::ContainsRegex("--explode=true.*boom"));
}

}  // namespace
}  // namespace weft::test
