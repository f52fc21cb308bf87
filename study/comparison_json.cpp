#include "comparison_json.hpp"

#include <array>
#include <utility>

namespace weft::detail {
namespace {

constexpr std::uint64_t comparison_format_version = 1;

Fields contrast_fields(const Contrast& contrast) {
  constexpr std::array verdicts{"faster",       "slower",       "within_spread",
                                "too_few_runs", "other_events", "disturbed"};
  return {{"verdict", verdicts.at(static_cast<std::size_t>(contrast.change))},
          {"ratio", interval_fields(contrast.ratio)}};
}

Fields compared_study_fields(const StudyComparison& comparison, std::size_t study) {
  Fields fields{{"study", std::uint64_t{study}}};
  for (const OverallContrast& overall : comparison.overall[study])
    fields.push_back({overall.key, contrast_fields(overall.contrast)});
  List settings;
  for (const ComparedSetting& setting : comparison.settings) {
    for (const ComparedPoint& point : setting.points) {
      if (point.study != study || !point.contrast) continue;
      Fields row = contrast_fields(*point.contrast);
      row.insert(row.begin(), {"setting", comparison.name_of(setting)});
      settings.emplace_back(std::move(row));
    }
  }
  fields.push_back({"settings", std::move(settings)});
  return fields;
}

List slowdown_list(const SlowdownCheck& check) {
  List list;
  for (const Slowdown& slowdown : check.slowdowns)
    list.emplace_back(Fields{{"name", slowdown.name}, {"ratio", interval_fields(slowdown.ratio)}});
  return list;
}

}  // namespace

std::string comparison_json(std::span<const StoredStudy> studies, const StudyComparison& comparison,
                            std::span<const SlowdownCheck> checks,
                            const std::vector<std::vector<std::string>>& differences) {
  List described;
  for (const StoredStudy& study : studies) {
    const StudyResults& results = study.results;
    described.emplace_back(Fields{{"name", study.name},
                                  {"model", results.model},
                                  {"date", results.date.empty() ? Value() : Value(results.date)},
                                  {"predicted", results.predicted},
                                  {"complete", results.complete},
                                  {"disturbed", is_disturbed(results)}});
  }
  List comparisons;
  for (std::size_t study = 1; study < studies.size(); ++study) {
    Fields fields = compared_study_fields(comparison, study);
    if (!checks.empty()) fields.push_back({"slowdowns", slowdown_list(checks[study - 1])});
    comparisons.emplace_back(std::move(fields));
  }
  List differing;
  for (std::size_t row = 1; row < differences.size(); ++row) {
    const std::vector<std::string>& cells = differences[row];
    differing.emplace_back(Fields{{"name", cells.front()}, {"values", List(cells.begin() + 1, cells.end())}});
  }
  return to_json(Fields{{"format_version", comparison_format_version},
                        {"studies", std::move(described)},
                        {"comparisons", std::move(comparisons)},
                        {"differences", std::move(differing)}}) +
         "\n";
}

}  // namespace weft::detail
