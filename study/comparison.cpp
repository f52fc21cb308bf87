#include "comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include <weft/api/errors.hpp>
#include "result_files.hpp"
#include "score.hpp"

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

// Corresponding points of the first study and of another.
struct PointPairs {
  std::vector<std::size_t> first{};
  std::vector<std::size_t> other{};

  void add(std::size_t in_first, std::size_t in_other) {
    first.push_back(in_first);
    other.push_back(in_other);
  }
};

Contrast contrast_of(const StudyResults& first, const StudyResults& other, const PointPairs& pairs) {
  Contrast contrast{rates_by_round(first, pairs.first), rates_by_round(other, pairs.other), {}, {}};
  const Interval& ratio = contrast.ratio = rate_ratio(contrast.first, contrast.other);
  const auto is_any_disturbed = [](const StudyResults& study, const std::vector<std::size_t>& points) {
    return std::ranges::any_of(points, [&](std::size_t point) { return study.points[point].is_disturbed; });
  };
  if (is_any_disturbed(first, pairs.first) || is_any_disturbed(other, pairs.other)) {
    contrast.change = Change::disturbed;
  } else if (!ratio.has_bounds()) {
    contrast.change = Change::no_spread;
  } else {
    contrast.change = ratio.low > 1 ? Change::faster : ratio.high < 1 ? Change::slower : Change::within_spread;
  }
  return contrast;
}

// It may be the base itself. A disturbed setting might really be the fastest, so it is returned if there is
// one.
std::size_t fastest_with_base(const StudyResults& study, std::size_t base) {
  const auto rank = [](const StudyPoint& point) { return std::pair(point.is_disturbed, point.median_rate); };
  std::size_t fastest = base;
  for (std::size_t index = base; index < study.points.size(); ++index) {
    const StudyPoint& point = study.points[index];
    if (point.base == base && !point.runs.empty() && rank(point) > rank(study.points[fastest])) fastest = index;
  }
  return fastest;
}

// Sets the contrasts of the points of one study, and returns its overall figures.
std::vector<OverallContrast> judge(std::vector<ComparedSetting>& settings, std::span<const StoredStudy> studies,
                                   std::size_t index) {
  const StudyResults& first = studies[0].results;
  const StudyResults& other = studies[index].results;
  if (first.workloads_version > 0 && other.workloads_version > 0 &&
      first.workloads_version != other.workloads_version) {
    throw ConfigError(fmt::format(
        "{} ran version {} of the workloads and {} ran version {}, so their scores cannot be compared",
        studies[0].name, first.workloads_version, studies[index].name, other.workloads_version));
  }
  PointPairs best;
  PointPairs bases;
  PointPairs shared;
  for (ComparedSetting& setting : settings) {
    const ComparedPoint& reference = setting.points.front();
    const auto compared = std::ranges::find(setting.points, index, &ComparedPoint::study);
    if (reference.study != 0 || compared == setting.points.end()) continue;
    compared->contrast = contrast_of(first, other, {{reference.point}, {compared->point}});
    if (studies[index].checksums[compared->point] != studies[0].checksums[reference.point]) {
      compared->contrast->change = Change::other_events;
      continue;
    }
    shared.add(reference.point, compared->point);
    if (!setting.is_base) continue;
    bases.add(reference.point, compared->point);
    best.add(fastest_with_base(first, reference.point), fastest_with_base(other, compared->point));
  }
  if (bases.first.empty()) return {};
  std::string title = "Best against best";
  if (best.first.size() == 1) {
    title += fmt::format(" ({} against {})", setting_text(other, other.points[best.other[0]]),
                         setting_text(first, first.points[best.first[0]]));
  }
  std::vector<OverallContrast> overall{
      {"best", title, contrast_of(first, other, best)},
      {"one_thread", "One thread against one", contrast_of(first, other, bases)},
      {"shared", "All shared settings", contrast_of(first, other, shared)}};
  if (first.workloads_version > 0 && other.workloads_version > 0) {
    overall[1].title = "Single-core score";
    std::swap(overall[0], overall[1]);
    overall.insert(overall.begin(),
                   {"all_cores", "All-core score",
                    contrast_of(first, other, {all_core_points(first), all_core_points(other)})});
  }
  return overall;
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

std::string StudyComparison::name_of(const ComparedSetting& setting) const {
  return setting_text({.varied = varied}, {.values = setting.values, .is_base = setting.is_base});
}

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
  comparison.overall.resize(studies.size());
  for (std::size_t index = 1; index < studies.size(); ++index)
    comparison.overall[index] = judge(comparison.settings, studies, index);
  comparison.differences = differences_of(studies, comparison.varied);
  return comparison;
}

SlowdownCheck check_for_slowdowns(const StudyComparison& comparison, std::size_t study, double tolerance) {
  SlowdownCheck check;
  std::vector<std::pair<std::string, const Contrast*>> figures;
  const auto add = [&](std::string name, const Contrast& contrast) {
    if (contrast.change == Change::disturbed) ++check.disturbed;
    if (contrast.is_conclusive()) figures.emplace_back(std::move(name), &contrast);
  };
  for (const OverallContrast& overall : comparison.overall.at(study)) add(overall.title, overall.contrast);
  for (const ComparedSetting& setting : comparison.settings) {
    for (const ComparedPoint& point : setting.points) {
      if (point.study == study && point.contrast) add(comparison.name_of(setting), *point.contrast);
    }
  }
  check.tested = figures.size();
  for (const auto& [name, contrast] : figures) {
    // Only the upper bound is tested, so a false alarm has half the probability that the interval leaves out.
    const double confidence = 1 - (2 * (1 - usual_confidence) / static_cast<double>(figures.size()));
    const Interval ratio = rate_ratio(contrast->first, contrast->other, confidence);
    if (ratio.high < 1 - tolerance) check.slowdowns.push_back({name, ratio});
  }
  return check;
}

}  // namespace weft::detail
