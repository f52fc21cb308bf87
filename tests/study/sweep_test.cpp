#include "../../affinity/mask.hpp"
#include "../../cli/application_support.hpp"
#include "../../study/cpus.hpp"
#include "../../study/plan.hpp"
#include "../../study/result_files.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

TEST(Sweep, RunsTheProductInRoundsWithABaseForEachWorkload) {
  const StudyResults study =
      run_sweep(small_phold(), {.axes = {{"remote", {"0", "1"}}, {"threads", {"1", "2"}}}, .repeat = 2});
  EXPECT_THAT(settings_of(study),
              ElementsAre("--sync sequential --remote 0", "--remote 0 --threads 1", "--remote 0 --threads 2",
                          "--sync sequential --remote 1", "--remote 1 --threads 1", "--remote 1 --threads 2"));
  ASSERT_EQ(study.runs.size(), 12U);
  for (std::size_t run = 0; run < 12; ++run) {
    EXPECT_EQ(study.runs[run].point, run % 6);
    EXPECT_EQ(study.runs[run].repeat, run / 6);
    EXPECT_EQ(study.points[run % 6].base, run % 6 / 3 * 3);
  }
  EXPECT_NE(study.runs[0].result.checksum, study.runs[3].result.checksum);
}

TEST(Sweep, ProfilesTheWarmUpAndNotTheTimedRuns) {
  const StudyResults study = run_sweep(small_phold(), {.axes = {{"threads", {"1"}}}, .repeat = 1});
  EXPECT_GT(study.points.at(1).profile.value().workers.at(0).seconds.events, 0);
  EXPECT_EQ(study.runs.at(1).result.workers.at(0).seconds.events, 0);
}

TEST(Sweep, WithoutListsScalesUpToTheCoresAndMarksWhatGoesBeyond) {
  const StudyResults study = run_sweep(small_phold(), {.repeat = 1});
  const unsigned cores = study.machine.usable_cores;
  EXPECT_EQ(study.points.at(1).settings.config.threads, 1U);
  EXPECT_EQ(study.points.back().settings.config.threads, cores);
  EXPECT_FALSE(study.points.back().is_oversubscribed);
  const SweepRequest crowded{.axes = {{"threads", {std::to_string(cores + 1)}}}, .repeat = 1};
  EXPECT_TRUE(run_sweep(small_phold(), crowded).points.back().is_oversubscribed);
}

TEST(Sweep, CountsTheHelperThreadOfAGvtAlgorithm) {
  const StudyResults study = plan_sweep(small_phold(), {.axes = {{"gvt", {"fa", "uml", "prn"}}}}).study;
  EXPECT_THAT(study.points, ElementsAre(testing::Field(&StudyPoint::is_oversubscribed, false),
                                        testing::Field(&StudyPoint::is_oversubscribed, false),
                                        testing::Field(&StudyPoint::is_oversubscribed, true),
                                        testing::Field(&StudyPoint::is_oversubscribed, true)));
}

TEST(Sweep, PinsEveryPointOfACurveAndItsBaseAlike) {
  const std::vector<int> mask = this_thread_mask();
  const StudyResults study = run_sweep(small_phold(), {.axes = {{"threads", {"1", "2"}}}, .repeat = 1});
  for (const StudyRun& run : study.runs) EXPECT_EQ(run.result.workers.at(0).cpu, first_cpu_of({}));
  EXPECT_EQ(this_thread_mask(), mask);
  for (const StudyRun& run : run_sweep(small_phold(), {.axes = {{"pin", {"none"}}}, .repeat = 1}).runs)
    EXPECT_EQ(run.result.workers.at(0).cpu, std::nullopt);
}

TEST(Sweep, RunsEachSettingOnItsSetOfCpus) {
  const int last = this_thread_mask().back();
  const StudyResults study =
      run_sweep(small_phold(),
                {.axes = {{"cpus", {"all", std::to_string(last)}}, {"sync", {"optimistic"}}}, .repeat = 1});
  ASSERT_EQ(study.runs.size(), 3U);
  EXPECT_EQ(study.runs[1].result.workers.size(), study.machine.usable_cores);
  EXPECT_THAT(study.runs[2].result.workers, ElementsAre(testing::Field(&WorkerResult::cpu, last)));
}

TEST(Sweep, AddsRoundsUntilItIsPreciseOrTheTimeIsUp) {
  const TemporaryFolder folder;
  SweepRequest request{.axes = {{"threads", {"1"}}}, .repeat = 2, .folder = folder / "."};
  request.stopping_rule = {[](const StudyResults& study) { return study.points[0].runs.size() == 4; }, 0};
  EXPECT_EQ(run_sweep(small_phold(), request).repeat, 2U);
  request.stopping_rule.seconds = 1e9;
  EXPECT_EQ(run_sweep(small_phold(), request).runs.size(), 8U);
  request.stopping_rule = {};
  EXPECT_EQ(run_sweep(small_phold(), request).repeat, 4U) << "the added rounds are kept";
  request.is_fresh = true;
  EXPECT_EQ(run_sweep(small_phold(), request).runs.size(), 4U);
}

TEST(Sweep, LoadsEachListedFile) {
  const TemporaryFolder folder;
  std::ofstream(folder / "pair") << "0 1\n";
  std::ofstream(folder / "triple") << "0 1\n1 2\n";
  const StudyResults study =
      run_sweep(describe_phold(),
                {.axes = {{"graph", {folder / "pair", folder / "triple"}}, {"end", {"2"}}}, .repeat = 1});
  EXPECT_EQ(study.points.front().settings.config.lps, 2U);
  EXPECT_EQ(study.points.back().settings.config.lps, 3U);
}

TEST(Sweep, FailsIfChecksumsDisagree) {
  EXPECT_THAT([] { run_sweep(phold_with_hidden_input(), {}); },
              ThrowsMessage<ChecksumError>(HasSubstr("hidden input")));
}

TEST(Summary, ComparesMediansAndRecommendsTheFewestThreadsNearTheBest) {
  StudyResults study;
  const std::vector<std::vector<double>> rates{{10, 30}, {20}, {98, 1, 200}, {100}};
  for (std::size_t point = 0; point < rates.size(); ++point) {
    study.points.push_back({.settings = {.config = {.threads = 1U << point}}, .is_base = point == 0});
    for (const double rate : rates[point])
      study.runs.emplace_back(StudyRun{.point = point}).result.event_rate = rate;
  }
  summarise(study);
  EXPECT_EQ(study.points[2].min_rate, 1);
  EXPECT_EQ(study.points[2].max_rate, 200);
  EXPECT_DOUBLE_EQ(study.points[2].speedup, 4.9);
  EXPECT_DOUBLE_EQ(study.points[3].efficiency, 5.0 / 8);
  ASSERT_EQ(best_point(study), &study.points[3]);
  EXPECT_EQ(&recommended_point(study, study.points[3]), &study.points[2]);
}

TEST(ResultFiles, TheCsvHasTheVariedOptionsAndARowForEachRun) {
  const StudyResults study =
      run_sweep(small_phold(), {.axes = {{"gvt-period", {"1", "2"}}, {"threads", {"2"}}}, .repeat = 2});
  const std::string csv = results_csv(small_phold(), study);
  EXPECT_THAT(csv, testing::StartsWith("gvt_period,threads,sync,repeat,is_base,"));
  EXPECT_THAT(csv, HasSubstr(",wall_seconds,event_rate,peak_memory_bytes,checksum,workers,results,config,"
                             "sync_used,inbox_used,cpu_seconds,run_delay_seconds,steal_seconds,disturbed\n"
                             ",1,sequential,0,true,"));
  EXPECT_THAT(csv, HasSubstr("\n2,2,optimistic,1,false,"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 7);
}

TEST(StudyFromCode, GivesARowForEachSettingAndWritesTheFiles) {
  const TemporaryFolder folder;
  const std::vector<StudyRow> rows =
      study_application(small_phold(), {.options = {{"threads", "1,2"}}, .repeat = 1, .out = folder / "."});
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[0].speedup, 1);
  EXPECT_EQ(rows[2].options.at("threads"), "2");
  EXPECT_EQ(rows[2].result.checksum, rows[0].result.checksum);
  EXPECT_THAT(folder.names(), ElementsAre("figures", "journal.jsonl", "points.csv", "report.html",
                                          "results.csv", "results.json", "workers.csv"));
}

TEST(OwnOption, CannotTakeANameThatIsInUse) {
  std::vector<Option> options{lps_option("")};
  for (const char* name : {"lps", "threads", "latency", "out", "--size", "a,b"})
    EXPECT_THROW(add_own_option(options, option(name, &Config::check, flag(), "")), ConfigError) << name;
}

}  // namespace
}  // namespace weft::test
