#include "../../study/calibration/fit.hpp"
#include "../../study/calibration/load_profile.hpp"
#include "../../study/costs.hpp"
#include "../../study/result_files.hpp"
#include "../support/seeds.hpp"
#include "../support/sweeps.hpp"

namespace weft::test {
namespace {

TEST(Prediction, WithGivenCostsIsExactAndRepeatable) {
  const SweepRequest request{
      .axes = {{"threads", {"2", "8"}}, {"event-cost", {"1.208ms"}}, {"latency", {"2us"}}}, .predicted = true};
  const StudyResults study = run_sweep(small_phold(), request);
  ASSERT_EQ(study.runs.size(), 3U);
  EXPECT_NEAR(study.points[0].median_rate, 1000 / 1.208, 1);
  EXPECT_GT(study.points[1].speedup, 1);
  EXPECT_LE(study.points[1].speedup, 2);
  EXPECT_FALSE(study.points[2].is_oversubscribed);
  EXPECT_EQ(study.points[2].settings.config.virtual_machine.value().costs.undo, 20);
  EXPECT_EQ(run_sweep(small_phold(), request).points[2].median_rate, study.points[2].median_rate);
  EXPECT_THAT(results_json(small_phold(), study), HasSubstr("\"local_running\""));
}

TEST(Prediction, HasABaseOnEachVirtualMachine) {
  const StudyResults study = run_sweep(
      small_phold(),
      {.axes = {{"threads", {"2"}}, {"event-cost", {"1ms", "2ms"}}, {"latency", {"300"}}}, .predicted = true});
  ASSERT_EQ(study.points.size(), 4U);
  EXPECT_NEAR(study.points[0].median_rate / study.points[2].median_rate, 2, 0.01);
}

TEST(CostFit, RecoversTheCostsOfAKnownMachineAndKeepsThoseThatNoRunShows) {
  const auto times = [](const Costs& costs) {
    return std::vector{30 + costs.message, 30 + costs.message / 4 + costs.parcel / 20, 100 + 2 * costs.parcel};
  };
  const auto fit_to = [&](const std::vector<double>& measured) {
    constexpr std::array unknown{&Costs::message, &Costs::parcel, &Costs::latency};
    return detail::fit_costs({.message = 6}, unknown, [&](const Costs& tried) {
      std::vector<double> ratios = times(tried);
      std::ranges::transform(ratios, measured, ratios.begin(), std::divides());
      return ratios;
    });
  };
  const Costs fitted = fit_to(times({.message = 10, .parcel = 500}));
  EXPECT_NEAR(fitted.message, 10, 0.2);
  EXPECT_NEAR(fitted.parcel, 500, 10);
  EXPECT_EQ(fitted.latency, Costs().latency);
  EXPECT_EQ(fit_to({20, 50, 900}).message, 0);
}

// A thousand LPs with one event each, whose handlers are said to take as long as `handler` gives.
LoadProfile profile_of(const std::function<double(LpId)>& handler, double event_cost) {
  int runs = 0;
  return profile_load(event_cost, {.lps = 1000}, [&](const Config& config) {
    const LpId preempted = ++runs;
    for (LpId lp = 0; lp < config.lps; ++lp)
      config.virtual_machine.value().event_weight(lp, lp == preempted ? 4e6 : handler(lp));
    return Result{};
  });
}

TEST(LoadProfile, IsEmptyForEvenWorkThoughAThreadLosesItsCore) {
  const LoadProfile profile = profile_of([](LpId lp) { return 20 + lp % 3; }, 50);
  EXPECT_THAT(profile.weights, testing::IsEmpty());
}

TEST(LoadProfile, WeighsEventsAroundTheMeanAndLeavesThePlacementToTheTuner) {
  const LoadProfile profile = profile_of([](LpId lp) { return lp < 500 ? 1000 : 0; }, 600);
  Config config{.lps = 1000, .virtual_machine = VirtualMachine{}};
  apply_profile(profile, {.lps = 1000, .threads = 3}, config);
  EXPECT_NEAR(config.virtual_machine.value().event_weight(0, 0), 1100.0 / 600, 1e-9);
  EXPECT_NEAR(config.virtual_machine.value().event_weight(999, 0), 100.0 / 600, 1e-9);
  EXPECT_EQ(config.virtual_machine.value().cores, 3U);
  EXPECT_FALSE(config.place);
}

TEST(Prediction, DropsTheHistoryWithinALookaheadAsRealWorkersDo) {
  SweepRequest request{.axes = {{"threads", {"2"}},
                                {"lps", {"512"}},
                                {"lookahead", {"0.5"}},
                                {"end", {"20"}},
                                {"event-cost", {"100"}},
                                {"save-cost", {"1us"}},
                                {"latency", {"300"}}},
                       .predicted = true};
  EXPECT_GT(run_sweep(small_phold(), request).points.back().speedup, 1.5);
}

TEST(Prediction, PlacesTheLpsThatAModelHasOnceItsFileIsRead) {
  const TemporaryFolder folder;
  std::ofstream(folder / "stations.toml")
      << "[[station]]\nname = 'busy'\ninterarrival = 2\nservice = 1\n"
         "routes = { quiet = 0.1 }\n[[station]]\nname = 'quiet'\nservice = 1\n";
  SweepRequest request{.axes = {{"file", {folder / "stations.toml"}}, {"threads", {"2"}}, {"end", {"500"}}},
                       .predicted = true};
  for (const detail::CostRow& row : detail::cost_rows) {
    if (!row.belongs_to_model()) request.axes.push_back({row.option, {"50"}});
  }
  EXPECT_GT(run_sweep(describe_queueing(), request).runs.back().result.remote_messages, 0U);
}

TEST(Prediction, CalibratesOnceWhatIsNotGiven) {
  const TemporaryFolder folder;
  SweepRequest request{
      .axes = {{"threads", {"2"}}, {"latency", {"5us"}}}, .predicted = true, .folder = folder / "."};
  // Under a sanitizer the machine would take half a minute, so only the model is calibrated.
  for (const detail::CostRow& row : detail::cost_rows) {
    if (is_sanitized && !row.belongs_to_model() && row.member != &Costs::latency)
      request.axes.push_back({row.option, {"50"}});
  }
  const auto costs_of = [](const StudyResults& study) {
    return study.points.back().settings.config.virtual_machine.value().costs;
  };
  const Costs first = costs_of(run_sweep(small_phold(), request));
  EXPECT_EQ(first.latency, 5000);
  EXPECT_GT(first.event, 0);
  EXPECT_GT(first.line, 0);
  EXPECT_GT(first.parcel, 0);
  const std::string journal = folder.read("journal.jsonl");
  std::filesystem::resize_file(folder / "journal.jsonl", journal.size() - 1);
  EXPECT_EQ(costs_of(run_sweep(small_phold(), request)).event, first.event);
}

// Saving a state costs as much as an event here, so the hybrid gains a lot by running within the lookahead.
TEST(Prediction, OfTimeWarpByNameNeverStopsSpeculating) {
  const StudyResults study = run_sweep(small_phold(), {.axes = {{"threads", {"2"}},
                                                                {"sync", {"optimistic", "hybrid"}},
                                                                {"lps", {"2000"}},
                                                                {"lookahead", {"0.5"}},
                                                                {"event-cost", {"1us"}},
                                                                {"save-cost", {"1us"}},
                                                                {"latency", {"300"}}},
                                                       .predicted = true});
  EXPECT_LT(study.points.at(1).speedup, 1.01);
  EXPECT_GT(study.points.at(2).speedup, 1.2);
}

}  // namespace
}  // namespace weft::test
