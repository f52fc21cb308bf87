#include "../../study/result_files.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

class StudyJournal : public testing::Test {
 protected:
  [[nodiscard]] std::string text() const { return folder.read("journal.jsonl"); }
  void replace_text(const std::string& with) const { std::ofstream(folder / "journal.jsonl") << with; }
  StudyResults run() { return run_sweep(small_phold(), request); }

  void expect_refusal(const char* reason) {
    const std::string before = text();
    EXPECT_THAT([&] { run(); }, ThrowsMessage<ConfigError>(HasSubstr(reason)));
    EXPECT_EQ(text(), before);
  }

  TemporaryFolder folder;
  SweepRequest request{.axes = {{"threads", {"1", "2"}}}, .repeat = 2, .folder = folder / "."};
};

TEST_F(StudyJournal, GivesBackAFinishedStudyExactly) {
  const std::string first = results_json(small_phold(), run());
  EXPECT_EQ(results_json(small_phold(), run()), first);
}

TEST_F(StudyJournal, KeepsTheReplicationsOfEachRun) {
  request.axes.push_back({"replications", {"3"}});
  const std::string first = results_json(small_phold(), run());
  const Value whole = from_json(first).value();
  const List& runs = std::get<List>(member_of(whole, "runs"));
  ASSERT_EQ(runs.size(), 6U);
  for (const Value& each : runs) {
    const Value& replications = member_of(each, "replications");
    EXPECT_EQ(std::get<List>(member_of(replications, "runs")).size(), 3U);
    EXPECT_THAT(to_text(member_of(replications, "estimates")), HasSubstr(R"("committed_events":{"count":3,)"));
  }
  EXPECT_EQ(results_json(small_phold(), run()), first);
}

TEST_F(StudyJournal, ResumesWithTheRunsThatHadFinished) {
  const StudyResults partial = run_partly(request, 5);
  EXPECT_FALSE(partial.complete);
  const StudyResults whole = run();
  EXPECT_TRUE(whole.complete);
  ASSERT_EQ(whole.runs.size(), 6U);
  EXPECT_EQ(whole.runs[0].result.wall_seconds, partial.runs.at(0).result.wall_seconds);
}

TEST_F(StudyJournal, ResumesFromWhereverItWasTorn) {
  run();
  const std::string whole = text();
  for (const std::size_t length : {std::size_t{5}, whole.find('\n') + 9, whole.size() / 2, whole.size() - 1}) {
    replace_text(whole.substr(0, length));
    EXPECT_EQ(run().runs.size(), 6U) << length;
    EXPECT_THAT(text(), testing::StartsWith(whole.substr(0, whole.rfind('\n', length - 1) + 1)));
    EXPECT_EQ(std::ranges::count(text(), '\n'), 10);
  }
}

TEST_F(StudyJournal, RefusesADifferentStudy) {
  run();
  request.axes.push_back({"seed", {"2"}});
  expect_refusal("differs in: --seed");
}

TEST_F(StudyJournal, RefusesToMixTimeWarpWithTheDefaultProtocol) {
  run();
  request.axes.push_back({"sync", {"optimistic"}});
  expect_refusal("differs in: algorithms that are named");
}

TEST_F(StudyJournal, RefusesToLeaveOutAnOptionThatWasGivenAndSaysItsValue) {
  request.axes.push_back({"seed", {"2"}});
  run_partly(request, 3);
  request.axes.pop_back();
  expect_refusal("begun with --seed-text=2");
}

TEST_F(StudyJournal, KeepsTheDefaultsThatItBeganWith) {
  run_partly(request, 3);
  ModelDescription later = small_phold();
  later.defaults.end = 7;
  later.defaults.config.seed = 9;
  later.defaults.config.gvt = Gvt::fa;
  std::string notes;
  const StudyResults whole =
      run_sweep(later, request, {.on_note = [&](const std::string& note) { notes += note; }});
  EXPECT_TRUE(whole.complete);
  EXPECT_EQ(whole.points.back().settings.config.gvt, Gvt::wait_free);
  EXPECT_EQ(whole.runs.back().result.time, 4);
  EXPECT_THAT(notes, testing::AllOf(HasSubstr("keeps --end=4"), HasSubstr("keeps --gvt=wait-free"),
                                    HasSubstr("resuming")));
  request.axes.push_back({"gvt", {"fa"}});
  EXPECT_THAT([&] { run_sweep(later, request); },
              ThrowsMessage<ConfigError>(HasSubstr("begun with --gvt=wait-free")));
}

TEST_F(StudyJournal, ResumesAPredictionFromBeforeItsNewerOptionsAndCosts) {
  request.predicted = true;
  request.axes.insert(request.axes.end(), {{"event-cost", {"100"}}, {"latency", {"300"}}});
  const StudyResults partial = run_partly(request, 3);
  std::string older = text();
  for (const char* key : {R"(,"--resolution":)", R"(,"--line-cost":)", R"(,"line":)"}) {
    ASSERT_THAT(older, HasSubstr(key));
    for (std::size_t at = 0; (at = older.find(key)) != std::string::npos;)
      older.erase(at, older.find_first_of(",}", at + 1) - at);
  }
  replace_text(older);
  const StudyResults whole = run();
  EXPECT_TRUE(whole.complete);
  EXPECT_EQ(whole.points[0].median_rate, partial.points[0].median_rate);
  EXPECT_EQ(whole.points[0].settings.config.virtual_machine.value().costs.line, 0);
  request.axes.push_back({"line-cost", {"5"}});
  expect_refusal("differs in: --line-cost");
}

TEST_F(StudyJournal, OfAnotherBuildIsResumedWithAWarning) {
  run_partly(request, 3);
  std::string older = text();
  const std::string key = R"("build of the program":")";
  replace_text(older.insert(older.find(key) + key.size(), "1"));
  std::string notes;
  EXPECT_TRUE(
      run_sweep(small_phold(), request, {.on_note = [&](const std::string& note) { notes += note; }}).complete);
  EXPECT_THAT(notes, testing::AllOf(HasSubstr("by another build"), HasSubstr("resuming")));
}

TEST_F(StudyJournal, RefusesToResumeOverChangedInput) {
  std::ofstream(folder / "graph") << "0 1\n";
  request.axes.insert(request.axes.end(), {{"graph", {folder / "graph"}}, {"lps", {"2"}}});
  run();
  std::ofstream(folder / "graph") << "0 1\n1 1\n";
  expect_refusal("differs in: input files");
}

TEST_F(StudyJournal, RefusesOtherVersionsAndDamageBeforeTheLastLine) {
  run();
  const std::string whole = text();
  replace_text(std::string(whole).insert(whole.find(':') + 1, "9"));
  expect_refusal("version 91");
  replace_text(std::string(whole).insert(whole.find('\n') + 1, "?"));
  expect_refusal("damaged at line 2");
}

TEST_F(StudyJournal, LeavesOtherResultsAlone) {
  std::ofstream(folder / "results.csv") << "precious";
  expect_refusal("already has a results.csv");
}

TEST_F(StudyJournal, RefusesAFolderThatIsInUse) {
  run_sweep(small_phold(), request, {.is_interrupted = [&] {
              expect_refusal("in use");
              return true;
            }});
}

TEST_F(StudyJournal, RemembersThatChecksumsDisagreed) {
  EXPECT_THROW(run_sweep(phold_with_hidden_input(), request), ChecksumError);
  EXPECT_THROW(run(), ChecksumError);
}

}  // namespace
}  // namespace weft::test
