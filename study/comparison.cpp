#include "comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "result_files.hpp"

namespace weft::detail {
namespace {

// A null option and a missing one both give an empty string.
std::string option_text(const Fields& options, const std::string& name) {
  const auto found = std::ranges::find(options, json_key(name), &Field::key);
  return found == options.end() || std::holds_alternative<std::monostate>(found->value) ? ""
                                                                                        : to_text(found->value);
}

std::vector<std::string> varied_in_any(std::span<const StoredStudy> studies) {
  std::vector<std::string> varied{"threads"};
  for (const StoredStudy& study : studies) {
    for (const std::string& name : study.results.varied) {
      if (std::ranges::count(varied, name) == 0) varied.push_back(name);
    }
  }
  return varied;
}

// The varied options that distinguish a study's bases from each other.
std::set<std::string> options_of_bases(std::span<const StoredStudy> studies) {
  std::set<std::string> names{"threads"};
  for (const StoredStudy& study : studies) {
    for (const StudyPoint& point : study.results.points) {
      for (std::size_t axis = 0; point.is_base && axis < point.values.size(); ++axis) {
        if (!point.values[axis].empty()) names.insert(study.results.varied[axis]);
      }
    }
  }
  return names;
}

// A prediction's costs are not among the options of its runs.
std::string value_in(const StoredStudy& study, std::size_t point, const std::string& name) {
  const std::vector<std::string>& varied = study.results.varied;
  std::string text = option_text(study.options[point], name);
  const auto axis = std::ranges::find(varied, name);
  return text.empty() && axis != varied.end() ? study.results.points[point].values[axis - varied.begin()]
                                              : text;
}

Change change_between(const StudyPoint& first, const StudyPoint& other) {
  if (first.runs.size() < 2 || other.runs.size() < 2) return Change::no_spread;
  const double spread = std::max(first.max_rate - first.min_rate, other.max_rate - other.min_rate);
  if (std::abs(other.median_rate - first.median_rate) <= spread) return Change::within_spread;
  if (other.min_rate > first.max_rate) return Change::faster;
  return other.max_rate < first.min_rate ? Change::slower : Change::within_spread;
}

void judge(ComparedSetting& setting, std::span<const StoredStudy> studies) {
  if (setting.points.front().study != 0) return;
  const std::size_t reference = setting.points.front().point;
  const StudyPoint& first = studies[0].results.points[reference];
  for (ComparedPoint& compared : setting.points) {
    if (compared.study == 0) continue;
    const StoredStudy& study = studies[compared.study];
    const StudyPoint& point = study.results.points[compared.point];
    const bool is_same_work = study.checksums[compared.point] == studies[0].checksums[reference];
    compared.change = is_same_work ? change_between(first, point) : Change::other_events;
    compared.ratio = point.median_rate / first.median_rate;
  }
}

// An option that only some of the studies have was added between their versions, and is ignored.
std::vector<FixedOption> differences_of(std::span<const StoredStudy> studies,
                                        const std::vector<std::string>& varied) {
  std::vector<const Fields*> options;
  for (const StoredStudy& study : studies) {
    // The last point with runs is not a base, unless all of them are.
    const auto last = std::find_if(study.options.rbegin(), study.options.rend(),
                                   [](const Fields& fields) { return !fields.empty(); });
    if (last == study.options.rend()) return {};
    options.push_back(&*last);
  }
  std::vector<FixedOption> differences;
  for (const Field& field : *options.front()) {
    const auto lacks_it = [&](const Fields* fields) {
      return std::ranges::count(*fields, field.key, &Field::key) == 0;
    };
    if (std::ranges::count(varied, field.key, json_key) > 0 || field.key == "seed_text" ||
        std::ranges::any_of(options, lacks_it))
      continue;
    FixedOption option{field.key, {}};
    for (const Fields* fields : options) option.values.push_back(option_text(*fields, field.key));
    std::ranges::replace(option.name, '_', '-');
    if (std::set(option.values.begin(), option.values.end()).size() > 1)
      differences.push_back(std::move(option));
  }
  return differences;
}

}  // namespace

StudyComparison compare_studies(std::span<const StoredStudy> studies) {
  StudyComparison comparison{varied_in_any(studies)};
  const std::set<std::string> of_bases = options_of_bases(studies);
  std::map<std::pair<bool, std::vector<std::string>>, std::size_t> places;
  for (std::size_t index = 0; index < studies.size(); ++index) {
    const StudyResults& study = studies[index].results;
    for (std::size_t point = 0; point < study.points.size(); ++point) {
      if (study.points[point].runs.empty()) continue;
      ComparedSetting setting{{}, study.points[point].is_base};
      for (const std::string& name : comparison.varied)
        setting.values.push_back(
            setting.is_base && !of_bases.contains(name) ? "" : value_in(studies[index], point, name));
      const auto [place, is_new] = places.try_emplace({setting.is_base, setting.values}, places.size());
      if (is_new) comparison.settings.push_back(std::move(setting));
      comparison.settings[place->second].points.push_back({index, point});
    }
  }
  for (ComparedSetting& setting : comparison.settings) judge(setting, studies);
  comparison.differences = differences_of(studies, comparison.varied);
  return comparison;
}

}  // namespace weft::detail
