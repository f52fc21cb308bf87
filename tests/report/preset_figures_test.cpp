// The figures of the presets' experiments that have given costs. They do not depend on the host, so each is
// compared with what the costs imply.
#include <gmock/gmock.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "../../report/presets/case_runs.hpp"
#include "../../report/presets/cpu_and_disk.hpp"
#include "../../report/presets/lb_ebt.hpp"

namespace weft::test {
namespace {

using detail::ChartPoint;

// One experiment of a preset, which has been performed at a reduced scale.
class Performed {
 public:
  Performed(const detail::Preset& preset, const std::string& title, double scale) {
    const auto experiment = std::ranges::find(preset.experiments, title, &detail::PresetExperiment::title);
    if (experiment == preset.experiments.end()) throw std::out_of_range("no experiment " + title);
    const detail::PresetRequest request{.name = "", .folder = "", .scale = scale};
    result_ = detail::PresetRunner(request, {}).perform(*experiment, 0, 1);
    EXPECT_TRUE(result_.predicted && !result_.calibrated && !result_.disturbed);
  }

  /// Reads from the first chart whose title starts with `chart`.
  [[nodiscard]] const std::vector<ChartPoint>& points(const std::string& chart, const std::string& name) const {
    for (const detail::LineChart& each : result_.evidence.charts) {
      const auto series = std::ranges::find(each.series, name, &detail::ChartSeries::name);
      if (each.title.starts_with(chart) && series != each.series.end()) return series->points;
    }
    throw std::out_of_range("no series " + name + " in " + chart);
  }

  [[nodiscard]] double at(const std::string& chart, const std::string& name, double x) const {
    const std::vector<ChartPoint>& all = points(chart, name);
    return all.at(std::ranges::find(all, x, &ChartPoint::x) - all.begin()).y;
  }

  /// A word for each claim: "yes", "no" or "open".
  [[nodiscard]] std::string verdicts() const {
    using enum detail::Verdict::Kind;
    std::string words;
    for (const detail::Claim& claim : result_.evidence.claims) {
      if (!words.empty()) words += ' ';
      words += claim.verdict.kind == held ? "yes" : claim.verdict.kind == did_not_hold ? "no" : "open";
    }
    return words;
  }

 private:
  detail::ExperimentResult result_;
};

auto is_within_share(double share, double of) { return testing::DoubleNear(of, share * of); }

class LbEbtFigures : public testing::Test {
 protected:
  void SetUp() override {
#ifdef WEFT_SANITIZED
    GTEST_SKIP() << "its many workers are too slow under a sanitizer";
#endif
  }

  // There are then 2,500 LPs, and the paper's bulk of 256 events has 16.
  static constexpr double scale = 1.0 / 16;
  static constexpr double bulk_milliseconds = 16 * 0.08;
};

TEST_F(LbEbtFigures, TheFanOutSetsTheLengthAndTheMessagesOfARound) {
  const Performed fanout(detail::lb_ebt_preset(), "Fan-out", scale);
  const std::string time = "Figure 4: Length of a round, as published";
  const std::string messages = "Figure 5: Messages in a round, as published";
  for (const int threads : {4, 8, 12, 16, 20}) {
    SCOPED_TRACE(threads);
    const std::string curve = "threads " + std::to_string(threads);
    const double edges = threads - 1;
    // In a chain, the report and the new GVT each wait for half a bulk at each edge.
    EXPECT_THAT(fanout.at(time, curve, 1), is_within_share(0.1, edges * bulk_milliseconds));
    // Each edge carries those two, and nearly every worker sends a request to every leaf.
    EXPECT_THAT(fanout.at(messages, curve, 2), is_within_share(0.1, edges * (2 + threads / 2.0)));
    EXPECT_THAT(fanout.at(messages, curve, 19), is_within_share(0.1, edges * (2 + edges)));
  }
  EXPECT_THAT(fanout.at("Figure 5: Messages in a round, Weft's", "threads 20", 19),
              is_within_share(0.1, 3 * 19));
  EXPECT_LT(fanout.at("Figure 4: Length of a round, Weft's", "threads 20", 2), bulk_milliseconds);
  EXPECT_EQ(fanout.verdicts(), "no yes yes no");
}

TEST_F(LbEbtFigures, TheBulkSizeSetsTheLengthOfARoundButNotItsMessages) {
  const Performed bulk(detail::lb_ebt_preset(), "Bulk size", scale);
  for (const char* curve : {"threads 4", "threads 12", "threads 20"}) {
    SCOPED_TRACE(curve);
    EXPECT_THAT(bulk.at("Figure 6", curve, 64), is_within_share(0.2, 8 * bulk.at("Figure 6", curve, 8)));
    EXPECT_THAT(bulk.at("Figure 7", curve, 64), is_within_share(0.06, bulk.at("Figure 7", curve, 8)));
    // A report has its own bulk's sends, and receipts from the bulks before and after it.
    EXPECT_THAT(bulk.at("Figure 8", curve, 64), testing::AllOf(testing::Ge(3), testing::Le(4)));
  }
  EXPECT_EQ(bulk.verdicts(), "yes no yes no");
}

TEST_F(LbEbtFigures, WithSlowEventsNeitherAlgorithmCostsMuchTime) {
  const Performed both(detail::lb_ebt_preset(), "Against FA-GVT", scale);
  for (const char* curve : {"gvt lb-ebt-published", "gvt fa-published", "gvt lb-ebt", "gvt fa"}) {
    ASSERT_EQ(both.points("Figure 9", curve).size(), 5U);
    for (const ChartPoint& rate : both.points("Figure 9", curve))
      EXPECT_THAT(rate.y / (rate.x / 80e-6), testing::AllOf(testing::Gt(0.88), testing::Lt(1))) << curve;
    EXPECT_GT(both.at("Figure 10", curve, 20), 2 * both.at("Figure 10", curve, 4)) << curve;
  }
}

TEST_F(LbEbtFigures, ASpeedUpOfNineteenIsNotAboutSixteen) {
  const Performed speedup(detail::lb_ebt_preset(), "Speed-up", 0.5);
  for (const char* curve : {"10us, published", "80us, published"})
    EXPECT_NEAR(speedup.at("Figure 11", curve, 20), 19.2, 0.4);
  EXPECT_EQ(speedup.verdicts(), "yes no");
}

TEST(LbEbtAccuracy, GvtFollowsTheTrueGvtInStepsOfItsPeriod) {
  const Performed accuracy(detail::lb_ebt_preset(), "Accuracy", 1.0 / 16);
  const ChartPoint truth = accuracy.points("Figure 13", "true, without remote events").back();
  const double time_per_second = 4 / 80e-6 / (2500 * 16);
  EXPECT_THAT(truth.y, is_within_share(0.05, time_per_second * truth.x));

  const auto lag_in_events = [&](const char* curve) {  // Of one worker.
    const std::vector<ChartPoint>& points = accuracy.points("Figure 13", curve);
    EXPECT_TRUE(std::ranges::is_sorted(points, {}, &ChartPoint::y));
    return (truth.y - points.back().y) / time_per_second / 80e-6;
  };
  EXPECT_THAT(lag_in_events("LB-EBT, bulk 64") / 64, testing::AllOf(testing::Gt(1.5), testing::Lt(4)));
  EXPECT_LT(lag_in_events("LB-EBT, bulk 16"), lag_in_events("LB-EBT, bulk 64") / 2);
  EXPECT_LT(lag_in_events("Weft's LB-EBT, bulk 64"), lag_in_events("LB-EBT, bulk 64") / 2);

  std::set<double> steps;
  for (const ChartPoint& point : accuracy.points("Figure 13", "FA-GVT, 0.062 s")) {
    if (point.y > truth.y / 100) steps.insert(point.y);
  }
  EXPECT_EQ(steps.size(), 2U) << "the chart shows two and a half periods";
  EXPECT_EQ(accuracy.verdicts(), "no no");
}

TEST(LbEbtAccuracy, TheLagGrowsAndTheMessagesFallInProportionToTheBulk) {
  const Performed bulk(detail::lb_ebt_preset(), "Bulk size and accuracy", 1.0 / 16);
  const std::string curve = "gvt lb-ebt-published";
  EXPECT_THAT(bulk.at("GVT lag", curve, 64), is_within_share(0.25, 16 * bulk.at("GVT lag", curve, 4)));
  // A round of 4 workers has 12 messages, and 3 in 16 events go to another worker.
  for (const double size : {4, 16})
    EXPECT_THAT(bulk.at("Figure 14: GVT messages", curve, size),
                is_within_share(0.1, 12 / (4 * size * 3 / 16)));
}

TEST(UmlFigures, TheMessagesOfTheRoundsAreAboutConstantButTheAcknowledgementsAreNot) {
  const Performed messages(detail::uml_preset(), "GVT messages", 0.5);
  for (const char* curve : {"population fixed", "population variable"}) {
    for (const ChartPoint& point : messages.points("GVT messages without", curve)) {
      const double events_in_round = point.x * 10 / 0.26;
      EXPECT_THAT(point.y, is_within_share(0.15, 1000 * (4 * point.x - 1) / events_in_round)) << point.x;
    }
    EXPECT_GT(messages.at("GVT messages (", curve, 16), 2 * messages.at("GVT messages (", curve, 2));
  }
  EXPECT_EQ(messages.verdicts(), "open open");
}

TEST(UmlFigures, ATreeTakesFewerMessagesThanAButterflyButIsNoFaster) {
  const Performed barriers(detail::uml_preset(), "Tree against butterfly", 0.5);
  // On 16 workers a tree takes 30 messages and a butterfly 64, in a round of 615 events.
  EXPECT_THAT(
      barriers.at("GVT messages", "barrier butterfly", 16) - barriers.at("GVT messages", "barrier tree", 16),
      is_within_share(0.2, 1000 * (64 - 30) / 615.0));
  const double speedup = barriers.at("Speed-up", "population fixed, barrier tree", 16);
  EXPECT_THAT(speedup, testing::AllOf(testing::Gt(0.85 * 16), testing::Lt(16)));
  EXPECT_THAT(barriers.at("Speed-up", "population fixed, barrier butterfly", 16),
              is_within_share(0.01, speedup));
  EXPECT_THAT(barriers.verdicts(), testing::StartsWith("yes yes open"));
}

TEST(PrnFigures, TheLagIsAFewPassesThroughTheTreeAndTheSameInEveryRun) {
  const auto perform = [] { return Performed(detail::prn_preset(), "Lag at the hardware's speed", 0.01); };
  const Performed lag = perform();
  const double passes = lag.at("GVT lag", "PRN", 8) / (3 * 0.15);
  EXPECT_THAT(passes, testing::AllOf(testing::Gt(3), testing::Lt(6)));
  EXPECT_THAT(lag.at("GVT lag", "PRN", 12), is_within_share(0.15, passes * 4 * 0.15));
  EXPECT_EQ(lag.verdicts(), "yes yes");
  EXPECT_EQ(perform().at("GVT lag", "PRN", 12), lag.at("GVT lag", "PRN", 12));
}

TEST(PrnFigures, GvtIsLessThanOneEventOfEachWorkerBehind) {
  const Performed lags(detail::prn_preset(), "Against the other algorithms", 0.01);
  EXPECT_LT(lags.at("GVT lag", "lag", 0), 8);
  for (const int other : {1, 2, 3, 4}) EXPECT_GT(lags.at("GVT lag", "lag", other), 8) << other;
  EXPECT_EQ(lags.verdicts(), "yes");
}

// At this scale a run lasts for 50 lookaheads.
TEST(NullMessageFigures, ALineCarriesOneForEachLookaheadAndOneForEachEvent) {
  const auto counts = [](const char* title) {
    return Performed(detail::null_message_preset(), title, 0.01).points("Null messages", "counted");
  };
  for (const ChartPoint& point : counts("Case II: more processes")) EXPECT_EQ(point.y, 50 * point.x * 4);
  for (const ChartPoint& point : counts("Case I: more lines")) {
    const double lookaheads_for_each = point.x == 1 ? 2 : 1;  // Two processes take turns.
    EXPECT_THAT(point.y, is_within_share(0.05, 50 * (point.x + 1) * point.x / lookaheads_for_each));
  }
  for (const ChartPoint& point : counts("More events"))
    EXPECT_THAT(point.y, is_within_share(0.11, 50 * 5 * 4 * (1 + point.x)));
}

// The figures are those in docs/petri-net.md.
TEST(CaseStudyFigures, NeitherReadingOfThePaperGivesItsTable) {
  const detail::PresetRequest request{.name = "", .folder = ""};
  detail::PresetRunner runner(request, {});
  detail::petri::Scenario scenario = detail::cpu_and_disk(20, 5000);
  const auto shares = [&] {
    const auto [cpu, disk] = run_on_net(runner, scenario).stations;
    return std::vector{cpu.rollback_share().median(), disk.rollback_share().median(), cpu.anti_share().median(),
                       disk.anti_share().median()};
  };
  EXPECT_THAT(shares(), testing::Pointwise(testing::DoubleNear(0.01), {0.64, 0.46, 0.41, 0.46}));
  scenario.sending = detail::petri::Sending::arrival;
  EXPECT_THAT(shares(), testing::Pointwise(testing::DoubleNear(0.01), {0.45, 0.33, 0.50, 0.49}));
}

TEST(CaseStudyFigures, TheNetPredictsTheSchedulerWithoutBatches) {
  const detail::PresetRequest request{.name = "", .folder = "", .scale = 0.25};
  detail::PresetRunner runner(request, {});
  const detail::petri::Scenario scenario = detail::cpu_and_disk(20, 5000);
  const detail::CaseRuns net = run_on_net(runner, scenario);
  const detail::CaseRuns unbatched = run_on_scheduler(runner, scenario, "--throttle none", false);
  const detail::CaseRuns batched = run_on_scheduler(runner, scenario, "--throttle none");
  EXPECT_EQ(net.committed_events, unbatched.committed_events);
  EXPECT_NEAR((net.seconds / unbatched.seconds).median(), 0.98, 0.03);
  EXPECT_NEAR((net.seconds / batched.seconds).median(), 0.84, 0.07);
}

}  // namespace
}  // namespace weft::test
