// Options that grow with the threads, seeds that are pooled, and the explanation of each workload.
#include <set>

#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

TEST(WeakScaling, GivesEachSizeABaseAndComparesWithTheSmallest) {
  const StudyResults study = run_sweep(
      small_phold(), {.axes = {{"threads", {"3", "2"}}}, .repeat = 1, .per_thread = "lps=5,mean=0.1"});
  EXPECT_THAT(settings_of(study),
              ElementsAre("--sync sequential --lps 5 --mean 0.1", "--sync sequential --lps 15 --mean 0.3",
                          "--threads 3 --lps 15 --mean 0.3", "--sync sequential --lps 10 --mean 0.2",
                          "--threads 2 --lps 10 --mean 0.2"));
  const StudyPoint& point = study.points.at(2);
  EXPECT_EQ(point.settings.config.lps, 15U);
  EXPECT_EQ(point.base, 1U);
  EXPECT_EQ(point.unit_base, 0U);
  EXPECT_DOUBLE_EQ(point.weak_efficiency, point.median_rate / 3 / study.points[0].median_rate);
}

TEST(WeakScaling, RefusesWhatCannotGrow) {
  const auto expect_refusal = [](const std::string& per_thread, const Axis& axis, const std::string& part) {
    const SweepRequest request{.axes = {axis}, .per_thread = per_thread};
    EXPECT_THAT([&] { run_sweep(small_phold(), request); }, ThrowsMessage<ConfigError>(HasSubstr(part)));
  };
  const Axis threads{"threads", {"1", "2"}};
  for (const char* list : {"lps", "lps=", "lps=0", "lps=-1", "lps=many", "lps=5,"})
    expect_refusal(list, threads, "as in lps=5000");
  for (const char* list : {"threads=2", "seed=2", "graph=2", "size=2"})
    expect_refusal(list, threads, "is not an option that sets the size");
  expect_refusal("lps=2.5", threads, "--lps");
  expect_refusal("lps=5,lps=6", threads, "given twice");
  expect_refusal("lps=5", {"lps", {"8"}}, "given twice");
  expect_refusal("lps=5", {"threads", {"auto"}}, "not auto");
}

TEST(PooledSeeds, TakeTurnsInOnePointAndAreResumed) {
  const TemporaryFolder folder;
  SweepRequest request{
      .axes = {{"threads", {"2"}}, {"seed", {"7"}}}, .repeat = 2, .folder = folder / "", .seeds = 3};
  EXPECT_FALSE(run_partly(request, 6).complete);
  const StudyResults study = run_sweep(small_phold(), request);
  ASSERT_EQ(study.points.size(), 2U);
  EXPECT_EQ(study.points[1].runs.size(), 6U);
  std::set<std::uint64_t> checksums;
  for (const StudyRun& run : study.runs) {
    const Settings settings = settings_of_run(study, run);
    EXPECT_EQ(settings.config.seed, 7 + run.repeat % 3);
    EXPECT_EQ(small_phold().load(settings)(settings)->execute().result.checksum, run.result.checksum);
    checksums.insert(run.result.checksum);
  }
  EXPECT_EQ(checksums.size(), 3U);
  request.seeds = 1;
  EXPECT_THAT([&] { run_sweep(small_phold(), request); }, ThrowsMessage<ConfigError>(HasSubstr("--seeds=3")));
}

TEST(PooledSeeds, AreEachPredictedOnce) {
  const StudyResults study =
      run_sweep(small_phold(), {.axes = {{"threads", {"2"}}, {"event-cost", {"1us"}}, {"latency", {"300"}}},
                                .predicted = true,
                                .seeds = 2,
                                .explains = true});
  ASSERT_EQ(study.runs.size(), 4U);
  EXPECT_NE(study.runs[1].result.checksum, study.runs[3].result.checksum);
  EXPECT_FALSE(study.points[1].limit) << "with given costs, nothing may depend on a measured time";
}

TEST(AnExplainedStudy, KeepsTheCeilingOfEachPointInItsJournal) {
  const TemporaryFolder folder;
  const SweepRequest request{
      .axes = {{"threads", {"1", "3"}}, {"lps", {"1"}}}, .repeat = 1, .folder = folder / "", .explains = true};
  const StudyResults study = run_sweep(small_phold(), request);
  EXPECT_FALSE(study.points.at(0).limit);
  EXPECT_EQ(study.points.at(1).limit.value().bottleneck, Bottleneck::none);
  const ModelLimit limit = study.points.at(2).limit.value();
  EXPECT_DOUBLE_EQ(limit.ceiling, 1);
  EXPECT_EQ(limit.bottleneck, Bottleneck::few_lps);
  const std::string journal = folder.read("journal.jsonl");
  EXPECT_EQ(run_sweep(small_phold(), request).points.at(2).limit.value().advice, limit.advice);
  EXPECT_EQ(folder.read("journal.jsonl"), journal);
}

}  // namespace
}  // namespace weft::test
