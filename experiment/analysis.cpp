#include "analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>
#include <utility>

#include <weft/api/errors.hpp>
#include "../formats/text/near_miss.hpp"
#include "../runtime/student.hpp"
#include "../study/facts.hpp"

namespace weft::detail {
namespace {

constexpr double significance_level = 0.05;

using SettingRuns = std::vector<const RunResults*>;

std::vector<double> numbers_of(const SettingRuns& runs, const std::string& name) {
  std::vector<double> numbers;
  numbers.reserve(runs.size());
  for (const RunResults* run : runs)
    numbers.push_back(run != nullptr ? number_in(run->value(name)) : std::nan(""));
  return numbers;
}

// Skips each run that shares its names with the one before it, as almost all do.
void for_each_distinct_run(const RunSelection& selection, const std::function<void(const RunResults&)>& visit) {
  for (std::size_t setting = 0; setting < selection.plan.settings.size(); ++setting) {
    const ResultNames* previous = nullptr;
    for (const RunResults* run : selection.runs_of(setting)) {
      if (run != nullptr && std::exchange(previous, run->names.get()) != run->names.get()) visit(*run);
    }
  }
}

// The results that are estimated: the numbers, or those of them that `--results` selects.
class ChosenResults {
 public:
  explicit ChosenResults(const RunSelection& selection) : names_(selection.numeric_names()) {
    std::istringstream list(selection.plan.design.results);
    for (std::string word; std::getline(list, word, ',');) wanted_.push_back(word);
    if (wanted_.empty() || names_.empty()) return;
    for (const std::string& word : wanted_) {
      if (std::ranges::none_of(names_, [&](const std::string& name) { return selects(word, name); }))
        refuse(word);
    }
    std::erase_if(names_, [&](const std::string& name) {
      return std::ranges::none_of(wanted_, [&](const std::string& word) { return selects(word, name); });
    });
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  // A statistic's extremes and variance vary so much that they would decide the number of replications. So they
  // count only if they are named in full.
  [[nodiscard]] bool needs_precision(const std::string& name) const {
    return std::ranges::count(wanted_, name) > 0 ||
           !(name.ends_with(".min") || name.ends_with(".max") || name.ends_with(".variance"));
  }

 private:
  static bool selects(const std::string& word, const std::string& name) {
    return name == word || name.starts_with(word + ".");
  }

  [[noreturn]] void refuse(const std::string& word) const {
    constexpr std::size_t most_listed = 12;
    std::string listed;
    for (std::size_t index = 0; index < std::min(names_.size(), most_listed); ++index)
      listed += (index == 0 ? "" : ", ") + names_[index];
    throw ConfigError(fmt::format("--results: no numeric result is named '{}'{}; there are {}{}", word,
                                  suggestion(word, names_), listed,
                                  names_.size() > most_listed ? ", ..." : ""));
  }

  std::vector<std::string> names_;
  std::vector<std::string> wanted_;
};

// The factor by which the sample must grow for its interval to reach the precision. It is at most 1 if the
// interval is narrow enough. A result that no run measured has no interval to narrow.
double growth_needed(const Estimate& estimate, double precision) {
  if (estimate.count == 0 || estimate.standard_deviation == 0) return 0;
  if (estimate.count == 1) return never;
  const double excess = (estimate.high - estimate.mean) / (precision * std::abs(estimate.mean));
  return excess * excess;
}

// None if there is nothing to test: fewer than two pairs, or no pair that differs.
std::optional<double> paired_p_value(const Estimate& difference) {
  if (difference.count < 2 || (difference.standard_deviation == 0 && difference.mean == 0)) return std::nullopt;
  const double error = difference.standard_deviation / std::sqrt(static_cast<double>(difference.count));
  return error == 0 ? 0 : student_p_value(difference.count - 1, difference.mean / error);
}

// The step-down procedure of Holm (1979). However the tests depend on each other, the chance that any true
// equality is called a difference is at most the significance level.
void mark_significant(std::vector<PairedDifference*> tested) {
  std::ranges::sort(tested, {}, [](const PairedDifference* difference) { return difference->p_value; });
  for (std::size_t index = 0; index < tested.size(); ++index) {
    if (!(tested[index]->p_value * static_cast<double>(tested.size() - index) <= significance_level)) return;
    tested[index]->is_significant = true;
  }
}

std::vector<Estimate> series_of(const SettingRuns& runs, const std::string& name, std::size_t samples,
                                MeanEstimator& estimator) {
  std::vector<std::pair<const RunResults*, std::optional<std::size_t>>> sources;
  for (const RunResults* run : runs) {
    if (run != nullptr) sources.emplace_back(run, run->names->find(name));
  }
  std::vector<Estimate> series;
  series.reserve(samples);
  std::vector<double> numbers;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    numbers.clear();
    for (const auto& [run, position] : sources) numbers.push_back(run->sampled(position, sample));
    series.push_back(estimator.estimate(numbers));
  }
  return series;
}

bool has_result(const SettingRuns& runs, const std::string& name) {
  return std::ranges::any_of(runs,
                             [&](const RunResults* run) { return run != nullptr && run->names->find(name); });
}

}  // namespace

std::vector<const RunResults*> RunSelection::runs_of(std::size_t setting) const {
  SettingRuns runs(replications);
  for (std::size_t replication = 0; replication < replications; ++replication)
    runs[replication] = table.find({setting, replication});
  return runs;
}

std::vector<std::string> RunSelection::names() const {
  ResultNames all;
  for_each_distinct_run(*this, [&](const RunResults& run) {
    for (const std::string& name : run.names->list()) all.add(name);
  });
  return all.list();
}

std::vector<std::string> RunSelection::numeric_names() const {
  std::vector<std::string> numeric = names();
  for_each_distinct_run(*this, [&](const RunResults& run) {
    std::erase_if(
        numeric, [&](const std::string& name) { return std::holds_alternative<std::string>(run.value(name)); });
  });
  return numeric;
}

std::vector<Time> RunSelection::times_of(std::size_t setting) const {
  std::vector<Time> times;
  if (!plan.design.sample_every) return times;
  for (const RunResults* run : runs_of(setting)) {
    while (run != nullptr && times.size() < run->samples.size())
      times.push_back(plan.sample_time(setting, times.size()));
  }
  return times;
}

double replications_needed(const RunSelection& runs) {
  const ChosenResults chosen(runs);
  MeanEstimator estimator;
  double growth = 0;
  for (std::size_t setting = 0; setting < runs.plan.settings.size(); ++setting) {
    const SettingRuns own = runs.runs_of(setting);
    for (const std::string& name : chosen.names()) {
      if (!chosen.needs_precision(name)) continue;
      growth = std::max(growth,
                        growth_needed(estimator.estimate(numbers_of(own, name)), *runs.plan.design.precision));
    }
  }
  return growth * static_cast<double>(runs.replications);
}

ExperimentSummary summarise_experiment(const RunSelection& runs) {
  const ExperimentPlan& plan = runs.plan;
  const ChosenResults chosen(runs);
  ExperimentSummary summary;
  summary.model = plan.model;
  summary.weft_version = build_facts().version;
  summary.varied = plan.varied;
  summary.names = chosen.names();
  summary.precision = plan.design.precision;
  summary.replications = runs.replications;
  summary.settings.resize(plan.settings.size());

  MeanEstimator estimator;
  std::vector<PairedDifference*> tested;
  std::set<std::string> imprecise;
  const SettingRuns first = runs.runs_of(0);
  for (std::size_t setting = 0; setting < plan.settings.size(); ++setting) {
    ExperimentRow& row = summary.settings[setting];
    summary.configs.push_back(plan.settings[setting].config);
    summary.warmups.push_back(plan.settings[setting].settings.warmup);
    for (std::size_t axis = 0; axis < plan.varied.size(); ++axis)
      row.options[plan.varied[axis]] = plan.settings[setting].values[axis];
    row.times = runs.times_of(setting);
    const SettingRuns own = runs.runs_of(setting);
    for (const std::string& name : summary.names) {
      if (!has_result(own, name)) continue;
      std::vector<double> numbers = numbers_of(own, name);
      Estimate& estimate = row.estimates[name] = estimator.estimate(numbers);
      estimate.nan_count -= static_cast<std::size_t>(std::ranges::count(own, nullptr));
      if (summary.precision && chosen.needs_precision(name) && growth_needed(estimate, *summary.precision) > 1)
        imprecise.insert(name);
      if (!row.times.empty()) row.series[name] = series_of(own, name, row.times.size(), estimator);
      if (setting == 0 || !has_result(first, name)) continue;

      std::ranges::transform(numbers, numbers_of(first, name), numbers.begin(), std::minus());
      PairedDifference& difference = row.differences[name] = {estimator.estimate(numbers)};
      if (const std::optional<double> p_value = paired_p_value(difference)) {
        difference.p_value = *p_value;
        tested.push_back(&difference);
      }
    }
  }
  summary.comparisons = tested.size();
  mark_significant(std::move(tested));
  std::ranges::copy_if(summary.names, std::back_inserter(summary.imprecise),
                       [&](const std::string& name) { return imprecise.contains(name); });
  return summary;
}

}  // namespace weft::detail
