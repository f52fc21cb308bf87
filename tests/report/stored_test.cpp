// Studies that are read back, and compared.
#include <weft/api/random.hpp>
#include "../../report/comparison_report.hpp"
#include "../../report/study_report.hpp"
#include "../../study/comparison.hpp"
#include "../../study/result_files.hpp"
#include "../support/seeds.hpp"
#include "../support/sweeps.hpp"
#include "studies.hpp"

namespace weft::test {
namespace {

class StoredStudies : public testing::Test {
 protected:
  StoredStudy reread(const std::string& json) {
    std::ofstream(folder / "results.json") << json;
    return read_study(folder / "");
  }
  StoredStudy stored(const StudyResults& study) { return reread(results_json(small_phold(), study)); }

  static StudyResults of_phold(const std::vector<MadeUpSetting>& settings, std::uint64_t checksum = 1) {
    StudyResults study = made_up_study(settings);
    for (StudyPoint& point : study.points) point.settings.model = small_phold().defaults.model;
    for (StudyRun& run : study.runs) run.result.checksum = checksum;
    return study;
  }

  static StudyResults prediction() {
    return run_sweep(small_phold(),
                     {.axes = {{"threads", {"2"}}, {"event-cost", {"1us", "2us"}}, {"latency", {"300"}}},
                      .predicted = true});
  }

  TemporaryFolder folder;
};

TEST_F(StoredStudies, GiveTheSameReportAgain) {
  const SweepRequest request{.axes = {{"threads", {"1", "2"}}, {"events-per-lp", {"1", "2"}}}, .repeat = 2};
  for (const StudyResults& study :
       {run_sweep(small_phold(), request), run_partly(request, 1), run_partly(request, 9), prediction()})
    EXPECT_EQ(study_report(stored(study).results), study_report(study));
}

TEST_F(StoredStudies, AreRefusedByTheNameOfTheFaultyValue) {
  const std::string whole = results_json(small_phold(), prediction());
  const auto changed = [&](const std::string& from, const std::string& to) {
    return std::string(whole).replace(whole.find(from), from.size(), to);
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {whole.substr(0, whole.find(R"("runs")")), "results.json: it is cut short"},
      {changed(R"("command")", "command"), "not JSON from line 3 on"},
      {std::string(100'000, '[') + std::string(100'000, ']'), "nested too deeply"},
      {"[]", "its contents must be an object"},
      {R"({"format_version": 1})", "not those of a study"},
      {changed(R"("format_version": 1)", R"("format_version": 2)"),
       "format_version is 2, and this program reads 1"},
      {changed(R"("point": 1)", R"("point": 4)"), "runs[1].point must be from 0 to 3, not 4"},
      {changed(R"("is_base": true)", R"("is_base": false)"), "points[0].base is not"},
      {changed(R"("event_rate": )", R"("event_rate": -)"), "runs[0].event_rate is not a rate"},
      {changed("cpu_model", "cpu"), "machine.cpu_model is missing"}};
  for (const auto& [text, message] : cases) {
    const std::string& json = text;
    EXPECT_THAT([&] { reread(json); }, ThrowsMessage<ConfigError>(HasSubstr(message)));
  }
}

// Replaces a value that is chosen by a walk down from `value`.
void damage(Value& value, Random& random) {
  const std::array<Value, 9> strangers{
      Value(), true,   std::uint64_t{0}, std::uint64_t{3},         ~std::uint64_t{0},
      -1e30,   List{}, Fields{},         std::string(hostile_name)};
  auto* const list = std::get_if<List>(&value);
  auto* const fields = std::get_if<Fields>(&value);
  const bool descends = random.bernoulli(0.93);
  if (descends && list != nullptr && !list->empty()) return damage((*list)[random.below(list->size())], random);
  // The points and the runs come last, and hold the most.
  if (descends && fields != nullptr && !fields->empty()) {
    const std::size_t from_end =
        random.below(random.bernoulli(0.4) ? std::min<std::size_t>(2, fields->size()) : fields->size());
    return damage(fields->rbegin()[static_cast<std::ptrdiff_t>(from_end)].value, random);
  }
  value = strangers.at(random.below(strangers.size()));
}

TEST_F(StoredStudies, AreDrawnOrRefusedWhateverValueIsDamagedAndTheirTextStaysText) {
  const std::array wholes{from_json(results_json(small_phold(), of_phold({{2, 1.5}}))).value(),
                          from_json(results_json(small_phold(), prediction())).value()};
  const StoredStudy sound = reread(to_json(wholes[0]));
  unsigned drawn = 0;
  for_seeds(200, [&](std::uint64_t seed) {
    Random random(seed);
    Value whole = wholes.at(seed % 2);
    damage(whole, random);
    try {
      const StoredStudy study = reread(to_json(whole));
      EXPECT_THAT(study_report(study.results) + comparison_report(std::array{study, sound}).html,
                  testing::Not(HasSubstr("<script")));
      ++drawn;
    } catch (const ConfigError& error) {
      EXPECT_THAT(error.what(), HasSubstr("results.json: "));
    }
  });
  EXPECT_GT(drawn, 0U);
}

TEST_F(StoredStudies, DifferOnlyBeyondTheSpreadOfTheirRuns) {
  // The runs of a setting lie 1% either side of its median.
  const std::array studies{stored(of_phold({{2, 2}, {4, 4}, {8, 8}})),
                           stored(of_phold({{8, 7}, {2, 2.1}, {4, 4.05}, {16, 9}})),
                           stored(of_phold({{2, 4}}, 2))};
  const StudyComparison comparison = compare_studies(studies);
  std::vector<Change> changes;
  for (const ComparedSetting& setting : comparison.settings) {
    for (const ComparedPoint& point : setting.points) {
      if (point.study == 1 && point.contrast) changes.push_back(point.contrast->change);
    }
  }
  EXPECT_THAT(changes,
              ElementsAre(Change::within_spread, Change::faster, Change::within_spread, Change::slower));
  const auto findings = comparison_report(studies).findings;
  EXPECT_EQ(findings.at(0).back(), "Of the settings that they share: 1 faster, 1 slower, 2 within the spread.");
  EXPECT_THAT(findings.at(1), ElementsAre(HasSubstr("Study 3"), HasSubstr("2 not comparable")));
}

TEST_F(StoredStudies, AreComparedBestAgainstBestAndShowWhatDiffers) {
  StudyResults large = of_phold({{4, 4}, {64, 48}});
  large.machine.environment = {{"governor", "performance"}, {"smt", true}};
  StudyResults small = of_phold({{4, 4}});
  small.machine.environment = {{"governor", "powersave"}, {"smt", true}};
  const ComparisonReport report = comparison_report(std::array{stored(small), stored(large)});
  EXPECT_THAT(report.findings.at(0).at(1),
              testing::ContainsRegex("^Best against best .--threads 64.*faster, at 12 times"));
  EXPECT_THAT(report.findings.at(0).at(2), HasSubstr("One thread against one: within the spread, at 1 times"));
  ASSERT_EQ(report.differences.size(), 2U);
  EXPECT_THAT(report.differences[1], ElementsAre("Frequency governor", "powersave", "performance"));
}

TEST_F(StoredStudies, ThatWereDisturbedLeadToNoConclusion) {
  StudyResults disturbed = of_phold({{2, 0.2}});
  disturbed.points[1].is_disturbed = true;
  const std::array studies{stored(of_phold({{2, 2}})), stored(disturbed)};
  EXPECT_THAT(study_report(studies[1].results),
              testing::AllOf(HasSubstr("no conclusion"), testing::Not(HasSubstr("Its limit"))));
  const StudyComparison comparison = compare_studies(studies);
  EXPECT_EQ(comparison.settings.at(1).points.at(1).contrast->change, Change::disturbed);
  const SlowdownCheck check = check_for_slowdowns(comparison, 1, 0.05);
  EXPECT_THAT(check.slowdowns, testing::IsEmpty());
  EXPECT_EQ(check.disturbed, 3U) << "the setting, best against best, and all shared settings";
}

TEST_F(StoredStudies, AreMatchedOnAnOptionThatOnlyOneVariesAndListTheOthersThatDiffer) {
  const std::array studies{
      stored(run_sweep(small_phold(), {.axes = {{"threads", {"2"}}, {"gvt", {"fa", "lb-ebt"}}}, .repeat = 1})),
      stored(run_sweep(small_phold(),
                       {.axes = {{"threads", {"2"}}, {"gvt", {"lb-ebt"}}, {"inbox", {"tbb"}}}, .repeat = 1}))};
  const StudyComparison comparison = compare_studies(studies);
  ASSERT_EQ(comparison.settings.size(), 3U);
  EXPECT_EQ(comparison.settings[0].points.size(), 2U) << "the bases";
  EXPECT_THAT(comparison.settings[2].values, ElementsAre("2", "lb-ebt"));
  EXPECT_FALSE(comparison.settings[2].points.at(1).contrast.value().is_conclusive());
  ASSERT_EQ(comparison.differences.size(), 1U);
  EXPECT_THAT(comparison.differences[0].values, ElementsAre("moodycamel", "tbb"));
}

}  // namespace
}  // namespace weft::test
