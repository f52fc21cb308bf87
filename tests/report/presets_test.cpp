// The presets, at a small scale.
#include "../../report/presets/presets.hpp"

#include <gmock/gmock.h>

#include <weft/api/errors.hpp>
#include "../../report/presets/preset_files.hpp"
#include "../../report/presets/readings.hpp"
#include "../support/temporary_folder.hpp"

namespace weft::test {
namespace {

using detail::exceeds;
using detail::Sample;
using detail::Verdict;
using Kind = Verdict::Kind;
using testing::HasSubstr;

constexpr double small_scale = 0.01;

TEST(Verdicts, AClaimHoldsIfEveryRunMeetsItAndFailsIfNoneDoes) {
  const Sample sample{{3, 1, 2}};
  EXPECT_EQ(is_above(sample, 0.9).kind, Kind::held);
  EXPECT_EQ(is_above(sample, 3).kind, Kind::did_not_hold);
  EXPECT_EQ(is_below(sample, 3.1).kind, Kind::held);
  EXPECT_EQ(is_below(sample, 1).kind, Kind::did_not_hold);
  EXPECT_EQ(is_between(sample, 1, 3).kind, Kind::held);
  EXPECT_EQ(is_between(sample, 4, 5).kind, Kind::did_not_hold);
  EXPECT_EQ(exceeds({{4, 5}}, sample).kind, Kind::held);
  EXPECT_EQ(exceeds(sample, {{4, 5}}).kind, Kind::did_not_hold);
}

TEST(Verdicts, OneCannotTellWithinTheSpreadOrWithoutOne) {
  const Sample sample{{3, 1, 2}};
  const Sample with_gap = sample / Sample{{1, 0, 1}};
  for (const Verdict& verdict :
       {is_above(sample, 1.5), is_below(sample, 2.5), is_between(sample, 1.5, 2.5), exceeds({{2.9, 9}}, sample),
        exceeds(sample, sample), exceeds({{7, 7}}, {{7, 7}}), is_above(Sample{{5}}, 0),
        exceeds(Sample{{5}}, sample), is_above(with_gap, 0), is_above(detail::least_of({sample, with_gap}), 0),
        exceeds({{8, 9}}, with_gap)}) {
    EXPECT_EQ(verdict.kind, Kind::cannot_tell);
    EXPECT_FALSE(verdict.reason.empty());
  }
}

TEST(Verdicts, OneFailedPartSettlesAClaimButAnUnknownThatMattersDoesNot) {
  const Verdict open = detail::cannot_tell("it is dark");
  EXPECT_EQ(detail::all_hold({true, true}).kind, Kind::held);
  EXPECT_EQ(detail::all_hold({true, open}).reason, "it is dark");
  EXPECT_EQ(detail::all_hold({open, false}).kind, Kind::did_not_hold);
  EXPECT_EQ(detail::whatever_the("length", {false, false}).kind, Kind::did_not_hold);
  EXPECT_THAT(detail::whatever_the("length", {true, false}).reason, HasSubstr("changes with the length"));
}

TEST(Verdicts, FiguresArePairedRunByRunAndShownWithTheirSpread) {
  const Sample ratios = Sample{{8, 18, 44}} / Sample{{10, 20, 40}};
  EXPECT_EQ(change_text(ratios), "10.0% lower (−20.0% to +10.0%)");
  EXPECT_EQ(detail::spread_text({{4, 1, 2, 9}}, " µs"), "3 µs (1 to 9)");
  EXPECT_EQ(detail::spread_text({{2, 2}}), "2");
}

TEST(Presets, TheFilesKeepHeldAsABooleanBesideTheVerdictAndCarryTheWarnings) {
  const detail::Evidence evidence{
      .claims = {{"A", "", "", true}, {"B", "", "", false}, {"C", "", "", detail::cannot_tell("it is dark")}}};
  const detail::PresetResults results{.preset = {"name", "", "a paper", {{}}},
                                      .experiments = {{.title = "", .evidence = evidence}},
                                      .warnings = {"warning: busy"}};
  const std::string json = preset_json(results);
  for (const char* keys : {"true,\\s+\"verdict\": \"held\"", "false,\\s+\"verdict\": \"did_not_hold\"",
                           "false,\\s+\"verdict\": \"cannot_tell\",\\s+\"reason\": \"it is dark\""})
    EXPECT_THAT(json, testing::ContainsRegex(std::string("\"held\": ") + keys));
  EXPECT_THAT(json, HasSubstr("warning: busy"));
  EXPECT_THAT(preset_report(results),
              testing::AllOf(HasSubstr("warning: busy"), HasSubstr("because it is dark")));
  EXPECT_THAT(preset_summary(results),
              testing::EndsWith("1 of 3 claims of a paper held, 1 did not, and 1 could not be decided.\n"));
}

TEST(Presets, ABusyMachineIsWarnedOfOnce) {
  std::vector<std::string> warnings;
  const detail::PresetRequest request{.name = "",
                                      .folder = "",
                                      .scale = small_scale,
                                      .on_warning = [&](const std::string& text) { warnings.push_back(text); },
                                      .is_machine_busy = [] { return true; }};
  detail::PresetRunner runner(request, {});
  for (int sweep = 0; sweep < 2; ++sweep) runner.sweep("--lps 4 --end 1 --threads 1");
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("other programs are using the cores")));
  EXPECT_EQ(runner.warnings(), warnings);
}

TEST(Presets, EachSettingOfASweepHasARunForEachSeed) {
  const detail::PresetRequest request{.name = "", .folder = "", .scale = small_scale};
  detail::PresetRunner runner(request, {});
  const detail::Readings runs(runner.predict("--lps 16 --end 1 --threads 2,3", {}));
  const std::vector<Sample> counts = runs.along("", {"", "", [](const Result& run, const detail::StudyPoint&) {
                                                       return static_cast<double>(run.committed_events);
                                                     }});
  ASSERT_EQ(counts.size(), 2U);
  EXPECT_EQ(counts[0].values, counts[1].values);
  EXPECT_LT(counts[0].least(), counts[0].greatest());
}

TEST(Presets, ARunThatIsCutOffHasNoRoundsButThoseOfItsBulks) {
  const detail::PresetRequest request{.name = "", .folder = "", .scale = small_scale};
  detail::PresetRunner runner(request, {});
  const detail::StudyResults study = runner.predict_while_all_work(
      "--lps 32 --remote 0 --end 1 --threads 2 --gvt lb-ebt --bulk 64", {.event = 80'000});
  ASSERT_EQ(study.runs.size(), 2U);
  for (const detail::StudyRun& run : study.runs) {
    EXPECT_GT(run.result.gvt_rounds, 0U);
    EXPECT_LE(run.result.gvt_rounds, run.result.processed_events / 2 / 64);
  }
}

class EachPreset : public testing::TestWithParam<std::size_t> {};

TEST_P(EachPreset, WritesItsFilesAndGivesVerdicts) {
  const std::string name = detail::preset_names().at(GetParam()).name;
#ifdef WEFT_SANITIZED
  if (name == "lb-ebt" || name == "prn") GTEST_SKIP() << "its many workers are too slow under a sanitizer";
#endif
  const TemporaryFolder folder;
  std::vector<double> shares;
  const std::string text =
      detail::run_preset({.name = name,
                          .folder = folder / "",
                          .scale = small_scale,
                          .on_progress = [&](double share, const std::string&) { shares.push_back(share); },
                          .machine_costs = Costs{},  // Calibrating them takes seconds.
                          .is_machine_busy = [] { return false; }});
  EXPECT_THAT(text, testing::ContainsRegex("of [1-9][0-9]* claims of .* held, .* could not be decided.\n$"));
  EXPECT_THAT(folder.read("report.html"), HasSubstr("<svg"));
  EXPECT_THAT(folder.read("results.csv"), testing::StartsWith("experiment,setting,predicted,"));
  EXPECT_THAT(folder.read("results.json"), HasSubstr("\"complete\": true"));
  EXPECT_TRUE(!shares.empty() && std::ranges::is_sorted(shares) && shares.back() <= 1);
  if (name != "null-message") return;
  // It has given costs and is quick, so its verdicts mean something even at this scale.
  for (const char* verdict : {"Held (predicted)\n  The paper: Sending at a frequency",
                              "Cannot tell (predicted)\n  The paper: m such processes send Ts",
                              "Did not hold (predicted)\n  The paper: The rate of events",
                              "Did not hold (predicted)\n  The paper: If each line",
                              "Cannot tell (predicted)\n  The paper: If null messages are sent at a frequency"})
    EXPECT_THAT(text, HasSubstr(verdict));
}

INSTANTIATE_TEST_SUITE_P(Presets, EachPreset, testing::Range<std::size_t>(0, detail::preset_names().size()));

TEST(Presets, AnInterruptedOneKeepsTheExperimentsThatFinished) {
  const TemporaryFolder folder;
  double done = 0;
  const std::string text =
      detail::run_preset({.name = "null-message",
                          .folder = folder / "",
                          .scale = small_scale,
                          .on_progress = [&](double share, const std::string&) { done = share; },
                          .is_interrupted = [&] { return done > 0; }});
  EXPECT_THAT(text, HasSubstr("interrupted after 1 of 7"));
  EXPECT_THAT(folder.read("report.html"), HasSubstr("Case I:"));
}

TEST(Presets, AnUnknownNameOrAnUnusableFolderIsRefusedBeforeAnythingRuns) {
  const TemporaryFolder folder;
  const auto must_not_run = [](double, const std::string&) { ADD_FAILURE(); };
  EXPECT_THAT([&] { detail::run_preset({"ulm", folder / "out"}); },
              testing::ThrowsMessage<ConfigError>(HasSubstr("uml")));
  EXPECT_THAT(folder.names(), testing::IsEmpty());
  std::ofstream(folder / "file") << "in the way";
  EXPECT_THROW(detail::run_preset({"uml", folder / "file/out", "", small_scale, must_not_run}), ConfigError);
}

}  // namespace
}  // namespace weft::test
