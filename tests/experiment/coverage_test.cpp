// How often an experiment's statements about M/M/1 are true. The seeds are fixed, so the counts are too. The
// bounds are about three standard deviations of such a count.
#include <algorithm>

#include "queues.hpp"

namespace weft::test {
namespace {

class ExperimentCoverage : public QueueExperiment {
 protected:
  static constexpr int experiments = 200;

  ExperimentSummary run_seeded(int seed, Options options) {
    options.insert(options.end(), {{"seed", std::to_string(seed)}, {"warmup", "30"}, {"end", "430"}});
    return run(std::move(options)).summary;
  }

  static int covers(const Estimate& estimate, double truth) {
    return estimate.low <= truth && truth <= estimate.high ? 1 : 0;
  }

  static auto about_95_percent() { return testing::AllOf(testing::Ge(181), testing::Le(198)); }
};

TEST_F(ExperimentCoverage, IntervalsOfMeansAndOfDifferencesContainTheTruth) {
  const Options options = servers_and({});
  int means = 0;
  int differences = 0;
  int found = 0;
  for (int seed = 0; seed < experiments; ++seed) {
    const ExperimentSummary summary = run_seeded(seed, options);
    means += covers(summary.settings[0].estimates.at("mean_response_time"), 1);
    const PairedDifference& gain = summary.settings[1].differences.at("mean_response_time");
    differences += covers(gain, 8.0 / 15 - 1);  // M/M/2 at a quarter load.
    found += gain.is_significant ? 1 : 0;
  }
  EXPECT_THAT(means, about_95_percent());
  EXPECT_THAT(differences, about_95_percent());
  EXPECT_GE(found, 195);
}

TEST_F(ExperimentCoverage, IntervalsThatReachAPrecisionContainTheTruth) {
  const Options options{{"file", desk("desk.toml")}, {"precision", "5%"}, {"results", "mean_response_time"}};
  int covered = 0;
  int extended = 0;
  for (int seed = 0; seed < experiments; ++seed) {
    const ExperimentSummary summary = run_seeded(seed, options);
    const Estimate& estimate = summary.settings[0].estimates.at("mean_response_time");
    EXPECT_LE(estimate.high - estimate.mean, 0.05 * estimate.mean) << "seed " << seed;
    covered += covers(estimate, 1);
    extended += summary.replications > 20 ? 1 : 0;
  }
  EXPECT_THAT(covered, about_95_percent());
  EXPECT_GT(extended, experiments / 2);
}

TEST_F(ExperimentCoverage, SettingsThatDoNotDifferAreSeldomSaidTo) {
  // An idle station before the desk gives it another LP, and so other random numbers.
  const auto idle = [](const std::string& name) {
    return "[[station]]\nservice = 1\nname = \"" + name + "\"\n";
  };
  const Options options{{"file", desk("a.toml") + "," + desk("b.toml", "", idle("x")) + "," +
                                     desk("c.toml", "", idle("x") + idle("y"))}};
  int misled = 0;
  int misled_without_correction = 0;
  for (int seed = 0; seed < experiments; ++seed) {
    bool says_so = false;
    bool excludes_zero = false;
    for (const ExperimentRow& setting : run_seeded(seed, options).settings) {
      for (const auto& [name, difference] : setting.differences) {
        says_so |= difference.is_significant;
        excludes_zero |= covers(difference, 0) == 0;
      }
    }
    misled += says_so ? 1 : 0;
    misled_without_correction += excludes_zero ? 1 : 0;
  }
  EXPECT_LE(misled, experiments / 20);
  EXPECT_GT(misled_without_correction, experiments / 10);
}

}  // namespace
}  // namespace weft::test
