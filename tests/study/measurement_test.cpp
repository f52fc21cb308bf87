// Intervals, noise and the environment.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <numbers>

#include <weft/api/random.hpp>
#include "../../study/comparison.hpp"
#include "../report/studies.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

// Log-normal rates. `memory` is the correlation between one run and the next.
std::vector<double> noisy_rates(Random& random, std::size_t runs, double rate, double noise,
                                double memory = 0) {
  std::vector<double> rates(runs);
  double deviation = random.normal(0, 1);
  for (double& each : rates) {
    deviation = (memory * deviation) + (std::sqrt(1 - (memory * memory)) * random.normal(0, 1));
    each = rate * std::exp(noise * deviation);
  }
  return rates;
}

double share_of_trials(int trials, const std::function<bool(Random&)>& happens) {
  Random random(1);
  int count = 0;
  for (int trial = 0; trial < trials; ++trial) count += happens(random) ? 1 : 0;
  return static_cast<double>(count) / trials;
}

TEST(RateInterval, IsStudentsOnTheLogarithms) {
  const Interval mean = mean_rate(std::vector{1.0, 2.0, 4.0});
  EXPECT_NEAR(mean.value, 2, 1e-12);
  EXPECT_NEAR(mean.high, 2 * std::exp(4.30265 * std::numbers::ln2 / std::numbers::sqrt3), 1e-3);
  EXPECT_NEAR(mean.low * mean.high, 4, 1e-9);
  EXPECT_FALSE(mean_rate(std::vector{3.0}).has_bounds());
  EXPECT_FALSE(mean_rate(std::vector{0.0, 0.0}).has_bounds());
  EXPECT_FALSE(rate_ratio(std::vector{3.0}, std::vector{1.0, 2.0, 4.0}).has_bounds());
}

TEST(RateInterval, OfTwoRunsOverlapNineTimesInTenEvenIfTheSpeedDrifts) {
  const double overlapping = share_of_trials(1000, [](Random& random) {
    const Interval one = mean_rate(noisy_rates(random, 20, 1, 0.1, 0.7));
    const Interval two = mean_rate(noisy_rates(random, 20, 1, 0.1, 0.7));
    return one.low <= two.high && two.low <= one.high;
  });
  EXPECT_GT(overlapping, 0.9);
}

TEST(RateRatio, RaisesOneFalseAlarmInTwenty) {
  for (const std::size_t runs : {2U, 3U, 12U}) {
    const double alarms = share_of_trials(2000, [&](Random& random) {
      const std::vector<double> first = noisy_rates(random, 3, 1, 0.2);
      const Interval ratio = rate_ratio(first, noisy_rates(random, runs, 1, 0.2));
      return ratio.low > 1 || ratio.high < 1;
    });
    EXPECT_NEAR(alarms, 0.05, 0.015) << runs;
  }
}

TEST(RateRatio, FindsANinefoldSlowdownThoughOneBaseRunWasFast) {
  EXPECT_LT(rate_ratio(std::vector{9.0, 9.1, 30.0}, std::vector{1.0, 1.1, 0.9}).high, 0.5);
}

// A sequential run and three settings, five runs of each with 3% of noise. Only the last may have slowed down.
bool gate_fails(Random& random, double rate_of_all, double rate_of_last) {
  std::array<StoredStudy, 2> studies;
  for (std::size_t index = 0; index < 2; ++index) {
    StudyResults& study = studies.at(index).results;
    study.varied = {"threads"};
    for (unsigned point = 0; point < 4; ++point) {
      study.points.push_back({.values = {std::to_string(point + 1)}, .is_base = point == 0});
      const double change = index == 0 ? 1 : rate_of_all * (point == 3 ? rate_of_last : 1);
      for (const double rate : noisy_rates(random, 5, (4 - point) * change, 0.03))
        study.runs.emplace_back(StudyRun{.point = point}).result.event_rate = rate;
    }
    summarise(study);
    studies.at(index).options.resize(4);
    studies.at(index).checksums.resize(4);
  }
  return !check_for_slowdowns(compare_studies(studies), 1, 0.05).slowdowns.empty();
}

TEST(SlowdownCheck, SeldomRaisesAFalseAlarmAndSeldomMisses) {
  const auto failures = [](double rate_of_all, double rate_of_last) {
    return share_of_trials(300, [=](Random& random) { return gate_fails(random, rate_of_all, rate_of_last); });
  };
  EXPECT_LT(failures(1, 1), 0.005);
  EXPECT_LT(failures(0.95, 1), 0.06) << "exactly at the tolerance";
  EXPECT_GT(failures(0.9, 1), 0.95);
  EXPECT_GT(failures(1, 0.85), 0.95);
}

class KernelFacts : public testing::Test {
 protected:
  void put(const std::string& path, const std::string& text) {
    std::filesystem::create_directories(std::filesystem::path(folder / path).parent_path());
    std::ofstream(folder / path) << text << '\n';
  }

  TemporaryFolder folder;
};

TEST_F(KernelFacts, NoiseIsThatOfTheMostDelayedWorkerAndNotOfItsSupervisor) {
  put("self/task/7/schedstat", "5000000000 1000000000 9");
  put("stat", "cpu  0 0 0 0 0 0 0 900\ncpu0 0 0 0 0 0 0 0 100 0 0\ncpu1 0 0 0 0 0 0 0 100 0 0\nintr 5");
  const NoiseCounters before = read_noise_counters(folder / ".");
  put("self/task/7/schedstat", "5001000000 1900000000 9");
  put("self/task/8/schedstat", "900000000 100000000 9");
  put("self/task/9/schedstat", "700000000 300000000 9");
  put("stat", "cpu  0 0 0 0 0 0 0 990\ncpu0 0 0 0 0 0 0 0 120 0 0\ncpu1 0 0 0 0 0 0 0 170 0 0\nintr 5");
  const Noise noise = noise_between(before, read_noise_counters(folder / "."), 2, std::array{0});
  EXPECT_NEAR(noise.run_delay, 0.3, 1e-9);
  EXPECT_NEAR(noise.steal, 0.2, 1e-9);
}

TEST_F(KernelFacts, TheEnvironmentHasWhatTheKernelReportsAndOtherwiseNull) {
  const std::string cpus = "sys/devices/system/cpu/";
  put("proc/sys/kernel/osrelease", "6.1.0");
  put("proc/cpuinfo", "flags\t\t: fpu sse");
  put(cpus + "cpu3/cpufreq/scaling_governor", "powersave");
  put(cpus + "intel_pstate/no_turbo", "1");
  put(cpus + "cpu3/cache/index0/type", "Data");
  put(cpus + "cpu3/cache/index0/level", "1");
  put(cpus + "cpu3/cache/index0/size", "48K");
  put("sys/kernel/mm/transparent_hugepage/enabled", "always [madvise] never");
  EXPECT_EQ(to_text(read_environment(3, folder / ".")),
            R"({"kernel":"6.1.0","governor":"powersave","turbo":false,"smt":null,"caches":{"L1d":49152},)"
            R"("huge_pages":"madvise","hypervisor":"none"})");
  EXPECT_EQ(build_facts("0.3.0 (commit 1a2b, modified)").commit, "1a2b, modified");
}

TEST(Disturbance, IsMostRunsOfASettingLosingTimeToOthers) {
  const auto is_disturbed_by = [](unsigned threads, double seconds, const std::array<Noise, 3>& noises) {
    StudyResults study = made_up_study({{threads, 1.5}});
    for (std::size_t run = 0; run < 3; ++run) {
      study.runs[3 + run].result.wall_seconds = seconds;
      study.runs[3 + run].noise = noises.at(run);
    }
    mark_disturbed_points(study);
    return is_disturbed(study);
  };
  EXPECT_TRUE(is_disturbed_by(2, 1, {{{.run_delay = 0.1}, {.steal = 0.1}, {}}}));
  EXPECT_FALSE(is_disturbed_by(2, 1, {{{.run_delay = 0.5}, {.run_delay = 0.04}, {}}}));
  EXPECT_FALSE(is_disturbed_by(2, 0.01, {{{.steal = 0.01}, {.steal = 0.01}, {}}})) << "too short to tell";
  EXPECT_FALSE(is_disturbed_by(16, 1, {{{.run_delay = 0.5}, {.run_delay = 0.5}, {}}})) << "its own threads";
}

}  // namespace
}  // namespace weft::test
