#include "../../study/benchmark/benchmark.hpp"

#include <cmath>
#include <fstream>

#include "../../affinity/cpu_order.hpp"
#include "../../affinity/cpu_sets.hpp"
#include "../../affinity/machine.hpp"
#include "../../catalog/run_report.hpp"
#include "../../report/benchmark_report.hpp"
#include "../../report/comparison_report.hpp"
#include "../../study/benchmark/benchmark_description.hpp"
#include "../../study/benchmark/core_latency.hpp"
#include "../../study/score.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

std::vector<BenchmarkSetting> settings_on(const std::string& machine, const char* mask,
                                          std::optional<double> quota = {}) {
  return benchmark_settings(
      assign_cpus(synthetic_machine(machine).cpus, {parse_cpu_list(mask), quota}, 0, Pin::compact));
}

TEST(BenchmarkSettings, AreTheCurveAndThenEachPartOfTheMachine) {
  EXPECT_THAT(settings_on("package:2 numa:1 l3:2 core:3 pu:2", "0-23"),
              ElementsAre(BenchmarkSetting{"all", 2}, BenchmarkSetting{"all", 4}, BenchmarkSetting{"all", 8},
                          BenchmarkSetting{"all", 12}, BenchmarkSetting{"smt", 2}, BenchmarkSetting{"l3", 3},
                          BenchmarkSetting{"numa", 6}, BenchmarkSetting{"all", 24}));
  EXPECT_THAT(settings_on("package:2 numa:1 l3:1 core:4 pu:1", "0-7", 3.5),
              ElementsAre(BenchmarkSetting{"all", 2}, BenchmarkSetting{"all", 3}));
  EXPECT_THAT(settings_on("core:1 pu:1", "0"), ElementsAre(BenchmarkSetting{"all", 1}));
}

// With no time to fill, each run ends after the second stage.
Outcome run_workload(const BenchmarkWorkload& workload, unsigned threads) {
  const ModelDescription model = describe_benchmark({workload}, 0);
  Settings settings = model.defaults;
  settings.config.threads = threads;
  return model.load(settings)(settings)->execute();
}

// Changing these checksums takes a new `workloads_version`.
TEST(BenchmarkWorkloads, AreFrozenAndGiveTheirChecksums) {
  std::string checksums = std::to_string(workloads_version);
  for (const BenchmarkWorkload& workload : frozen_workloads())
    checksums += " " + checksum_text(run_workload(workload, 2).result.checksum);
  EXPECT_EQ(checksums,
            "1 3e27ff89dfaae696 89582660a1c5e804 a2ed064cf3cbf61f 176e4b2f8335aaf0 5780fb20fb90516c");
}

TEST(BenchmarkWorkloads, FailIfAnyOfTheirWorkGoesWrong) {
  BenchmarkWorkload workload = frozen_workloads().at(3);
  --workload.hashes;
  EXPECT_THAT([&] { run_workload(workload, 1); },
              ThrowsMessage<ChecksumError>(HasSubstr("WRONG RESULT: workload computation")));
  workload = frozen_workloads().at(3);
  ++workload.checksums[1];
  EXPECT_THROW(run_workload(workload, 1), ChecksumError) << "the timed part is verified too";
}

TEST(CoreLatency, IsASymmetricTableUnlessItIsInterrupted) {
  const CoreLatencies latencies = measure_core_latencies(2, [](double /*share*/) { return true; });
  if (topology().capacity < 2) GTEST_SKIP() << "one CPU";
  const double across = latencies.nanoseconds.at(0).at(1);
  EXPECT_GT(across, 0);
  EXPECT_THAT(latencies.nanoseconds, ElementsAre(ElementsAre(0, across), ElementsAre(across, 0)));
  EXPECT_THAT(measure_core_latencies(2, [](double /*share*/) { return false; }).cpus, testing::IsEmpty());
}

// The invented results are those of a machine with four cores and two L3 caches.
class BenchmarkResults : public testing::Test {
 protected:
  // The second workload is four times as fast as the first, and each thread adds `gain` times the sequential
  // rate.
  [[nodiscard]] StudyResults invented(double gain) const {
    StudyResults study{
        .model = "bench", .varied = {"workload", "cpus", "threads"}, .repeat = 3, .workloads_version = 1};
    study.machine.latencies = {{0, 1, 2}, {{0, 20, 90}, {20, 0, 80}, {90, 80, 0}}};
    for (const auto& [name, rate] : {std::pair{"cache", 1e6}, {"computation", 4e6}}) {
      const std::size_t base = study.points.size();
      for (const auto& [cpus, threads] : {BenchmarkSetting{"", 1}, {"all", 2}, {"all", 4}, {"l3", 2}}) {
        StudyPoint point{{name, cpus, std::to_string(threads)}, model.defaults, cpus.empty(), base};
        point.settings.cpus = cpus;
        point.settings.config.threads = threads;
        for (const double noise : {1 / 1.01, 1.0, 1.01})
          study.runs.emplace_back(StudyRun{.point = study.points.size()}).result.event_rate =
              rate * noise * (1 + (gain * (threads - 1)));
        study.points.push_back(point);
      }
    }
    summarise(study);
    return study;
  }

  [[nodiscard]] StoredStudy stored(const StudyResults& study) const {
    std::ofstream(folder / "results.json") << benchmark_json(model, study);
    return read_study(folder / "");
  }

  ModelDescription model = describe_benchmark(frozen_workloads(), 0);
  TemporaryFolder folder;
};

TEST_F(BenchmarkResults, ScoreTheGeometricMeanOfTheWorkloads) {
  const BenchmarkSummary summary = summarise_benchmark(invented(1));
  EXPECT_THAT(summary.scores, ElementsAre(HasSubstr("2000 (95% interval 1951 to 2050)"), HasSubstr(" 8000 (")));
  EXPECT_THAT(summary.cautions, testing::IsEmpty());
  EXPECT_THAT(summary.rates.at(4), ElementsAre("2 threads on one L3 cache", "2", "8", "2"));
  EXPECT_THAT(summary.latency, HasSubstr("20 to 90 ns, with a median of 80 ns"));
}

TEST_F(BenchmarkResults, AreMarkedIfDisturbedAndHaveNoScoreBeforeTheFirstRound) {
  StudyResults study = invented(1);
  study.points[2].is_disturbed = true;
  EXPECT_THAT(summarise_benchmark(study).scores, testing::Each(HasSubstr("NOT VALID")));
  study = invented(1);
  study.runs.resize(5);
  summarise(study);
  EXPECT_THAT(benchmark_report(stored(study).results),
              testing::AllOf(HasSubstr("There is no score"), testing::Not(HasSubstr("nan"))));
}

TEST_F(BenchmarkResults, AreComparedByTheirScoresWithinOneVersion) {
  std::array studies{stored(invented(1)), stored(invented(0.2))};
  const std::vector<std::string> finding = comparison_report(studies).findings.at(0);
  EXPECT_THAT(finding.at(1), HasSubstr("All-core score: slower, at 0.4 times"));
  EXPECT_THAT(finding.at(2), HasSubstr("Single-core score: within the spread"));
  studies[1].results.workloads_version = 2;
  EXPECT_THAT([&] { comparison_report(studies); }, ThrowsMessage<ConfigError>(HasSubstr("version 2")));
}

TEST_F(BenchmarkResults, OfARealRunHaveTheDocumentedKeysAndGiveTheSameReportAgain) {
  const std::vector<BenchmarkWorkload> frozen = frozen_workloads();
  auto [described, plan] = plan_benchmark({frozen.at(3), frozen.at(4)}, {0, 2, 2, 2}, {});
  plan.study.machine.latencies = invented(1).machine.latencies;
  const StudyResults study = run_plan(std::move(plan), "", {});
  model = described;
  const Value whole = from_json(benchmark_json(model, study)).value();
  const JsonPlace json(whole, "");
  EXPECT_EQ(json["workloads_version"].count(), workloads_version);
  EXPECT_LE(json["all_cores"]["low"].number(), json["all_cores"]["value"].number());
  EXPECT_EQ(json["machine"]["core_to_core_ns"].items().size(), 3U);
  double product = 1;
  for (const JsonPlace& workload : json["workloads"].items()) {
    const std::vector<JsonPlace> points = workload["points"].items();
    product *= points.front()["event_rate"].number();
    EXPECT_EQ(points.back()["threads"].count(), study.machine.usable_cores);
  }
  EXPECT_NEAR(json["single_core"]["value"].number() * 1000 / std::sqrt(product), 1, 1e-9);
  EXPECT_EQ(json["workloads"].items().at(1)["checksum"].text(), checksum_text(frozen.at(4).checksums[0]));
  EXPECT_EQ(benchmark_report(stored(study).results), benchmark_report(study));
}

}  // namespace
}  // namespace weft::test
