// The presets, at a small scale.
#include "../../report/presets/presets.hpp"

#include <gmock/gmock.h>

#include <weft/api/errors.hpp>
#include "../../report/presets/lb_ebt.hpp"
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
  EXPECT_EQ(is_between(sample, 4, 6).kind, Kind::did_not_hold);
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

TEST(Verdicts, ASpreadFarWiderThanTheCriterionDoesNotRefuteItByANarrowMiss) {
  EXPECT_EQ(is_between(Sample{{0.71, 1.42}}, 0.5, 0.7).kind, Kind::cannot_tell);
  EXPECT_EQ(is_between(Sample{{0.71, 0.75}}, 0.5, 0.7).kind, Kind::did_not_hold);
  EXPECT_EQ(is_between(Sample{{2, 2.71}}, 0.5, 0.7).kind, Kind::did_not_hold);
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
  EXPECT_EQ(detail::contrast_text({{9}}, {{10}}), "9 against 10, or 10.0% lower");
  EXPECT_EQ(detail::contrast_text({{9}}, {{2}}), "9 against 2, or 4.5 times as much");
  EXPECT_EQ(detail::contrast_text({{9}}, {{0}}), "9 against 0");
}

TEST(Presets, TheFilesKeepHeldAsABooleanBesideTheVerdictAndCarryTheWarnings) {
  const detail::Evidence evidence{.claims = {{"figure 1", "A", "", "", true},
                                             {"figure 2", "B", "", "", false},
                                             {"table 3", "C", "", "", detail::cannot_tell("it is dark")}}};
  const detail::PresetResults results{.preset = {"name", "", "a paper", {{}}},
                                      .experiments = {{.title = "", .evidence = evidence}},
                                      .warnings = {"warning: busy"}};
  const std::string json = preset_json(results);
  for (const char* keys : {"true,\\s+\"verdict\": \"held\"", "false,\\s+\"verdict\": \"did_not_hold\"",
                           "false,\\s+\"verdict\": \"cannot_tell\",\\s+\"reason\": \"it is dark\""})
    EXPECT_THAT(json, testing::ContainsRegex(std::string("\"held\": ") + keys));
  EXPECT_THAT(json, HasSubstr("warning: busy"));
  EXPECT_THAT(preset_report(results),
              testing::AllOf(HasSubstr("warning: busy"), HasSubstr("because it is dark"),
                             HasSubstr("The paper (table 3): C")));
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

TEST(Presets, ABusyMachineDecidesNoClaimThatDependsOnItsSpeed) {
  const detail::PresetRequest request{
      .name = "", .folder = "", .scale = small_scale, .is_machine_busy = [] { return true; }};
  const auto timed = [](detail::PresetRunner& runner) {
    runner.sweep("--lps 4 --end 1 --threads 1");
    return detail::Evidence{.claims = {{"", "", "", "", false}, {"", "", "", "", true}}};
  };
  const auto at_given_costs = [](detail::PresetRunner& runner) {
    runner.predict("--lps 4 --end 1 --threads 2", {});
    return detail::Evidence{.claims = {{"", "", "", "", false}}};
  };
  detail::PresetRunner runner(request, {});
  const detail::ExperimentResult disturbed = runner.perform({"", timed}, 0, 2);
  for (const detail::Claim& claim : disturbed.evidence.claims) {
    EXPECT_EQ(claim.verdict.kind, Kind::cannot_tell);
    EXPECT_THAT(claim.verdict.reason, HasSubstr("other programs"));
  }
  EXPECT_EQ(runner.perform({"", at_given_costs}, 1, 2).evidence.claims.at(0).verdict.kind, Kind::did_not_hold);
}

TEST(Presets, OneThatHasFewerLpsThanItsPaperSaysSoUnlessItIsFull) {
  for (const bool is_full : {false, true}) {
    const TemporaryFolder folder;
    const detail::PresetRequest request{
        .name = "lb-ebt", .folder = folder / "", .is_interrupted = [] { return true; }, .is_full = is_full};
    EXPECT_EQ(lb_ebt_lps(detail::PresetRunner(request, {})), is_full ? 396'900U : 40'000U);
    for (const std::string& text : {run_preset(request), folder.read("report.html")})
      EXPECT_EQ(text.find("Add --full") == std::string::npos, is_full);
  }
}

TEST(Presets, EachParameterOptionAndCostHasAColumn) {
  const detail::PresetRequest request{.name = "", .folder = "", .scale = small_scale};
  detail::PresetRunner runner(request, {});
  const auto on_machine = [](Config& config) { config.virtual_machine = VirtualMachine{{.latency = 77}}; };
  runner.run_seeds("--lps 5 --end 1 --threads 2", {}, on_machine);
  // A profile adds keys in the middle of a run's record.
  runner.run_seeds("--lps 6 --end 1 --threads 2 --profile true", {{"buffers", std::uint64_t{16}}}, on_machine);

  const std::string csv = detail::preset_csv({.preset = {}, .runs = runner.records()});
  std::vector<std::vector<std::string>> rows{{""}};
  bool is_quoted = false;
  for (const char letter : csv) {
    is_quoted = is_quoted != (letter == '"');
    if (letter == '\n') {
      rows.push_back({""});
    } else if (letter == ',' && !is_quoted) {
      rows.back().emplace_back();
    } else {
      rows.back().back() += letter;
    }
  }
  rows.pop_back();
  const auto column = [&](const std::string& name) {
    std::vector<std::string> cells;
    for (std::size_t row = 1; row < rows.size(); ++row)
      cells.push_back(rows[row].at(std::ranges::find(rows[0], name) - rows[0].begin()));
    return cells;
  };
  EXPECT_THAT(rows, testing::Each(testing::SizeIs(rows[0].size())));
  EXPECT_THAT(column("lps"), testing::ElementsAre("5", "5", "6", "6"));
  EXPECT_THAT(column("seed"), testing::ElementsAre("1", "2", "1", "2"));
  EXPECT_THAT(column("buffers"), testing::ElementsAre("", "", "16", "16"));
  EXPECT_THAT(column("cost_ns_latency"), testing::Each("77"));
  EXPECT_THAT(column("config.gvt"), testing::Each("wait-free"));
  EXPECT_THAT(column("gvt_accuracy"), testing::ElementsAre("", "", testing::Ne(""), testing::Ne("")));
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
  const detail::Value json = *detail::from_json(folder.read("results.json"));
  for (const detail::Value& claim : std::get<detail::List>(member_of(json, "claims")))
    EXPECT_THAT(to_text(member_of(claim, "source")), testing::ContainsRegex("^(figures?|table|section) [1-9]"));
  if (name == "lb-ebt") {
    for (const std::string share : {"25", "50", "75"})
      EXPECT_THAT(folder.read("report.html"), HasSubstr("Figure 12: Event rate with " + share + "%"));
  }
  if (name == "variants") {
    EXPECT_THAT(text, testing::Not(HasSubstr("Measured")));
    EXPECT_THAT(to_text(member_of(json, "tables")), HasSubstr(R"(["Paper, test 1, CPU","365","414","350",)"));
  }
  if (name != "null-message") return;
  // It has given costs and is quick, so its verdicts mean something even at this scale.
  for (const char* verdict : {"Held (predicted)\n  The paper (section 3.1): Sending at a frequency",
                              "Cannot tell (predicted)\n  The paper (figure 4): m such processes send Ts",
                              "Did not hold (predicted)\n  The paper (section 2): The rate of events",
                              "Did not hold (predicted)\n  The paper (figure 5): If each line",
                              "Cannot tell (predicted)\n  The paper (section 3.1): If null messages"})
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
