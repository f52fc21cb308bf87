#include "experiment_finding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "../experiment/plan.hpp"
#include "html/text.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_sentences = 5;

double half_width_of(const Estimate& estimate) { return estimate.high - estimate.mean; }

// With the decimal places that show two digits of the interval's half-width. Further digits would be noise.
std::string rounded_to_interval(double value, const Estimate& estimate) {
  if (!std::isfinite(value)) return "-";
  const double half_width = half_width_of(estimate);
  if (!(half_width > 1e-7 && half_width < 1e12))
    return value == std::round(value) && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value)
                                                                : fmt::format("{:.6g}", value);
  return fmt::format("{:.{}f}", value, std::max(0, 1 - static_cast<int>(std::floor(std::log10(half_width)))));
}

std::string mean_text(const Estimate& estimate) { return rounded_to_interval(estimate.mean, estimate); }

std::string margin_text(const Estimate& estimate) {
  return estimate.count < 2 ? "" : "± " + rounded_to_interval(half_width_of(estimate), estimate);
}

// Empty if the first setting's mean is 0.
std::string relative_change(const Estimate& difference, const Estimate& first) {
  const double percent = 100 * difference.mean / std::abs(first.mean);
  const int decimals = std::abs(percent) < 0.95 ? 2 : std::abs(percent) < 9.95 ? 1 : 0;
  return std::isfinite(percent) ? fmt::format("{:+.{}f}%", percent, decimals) : "";
}

const char* direction_of(const Estimate& difference) { return difference.mean > 0 ? "higher" : "lower"; }

std::string with_noun(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string first_few(const std::vector<std::string>& names) {
  if (names.size() <= most_sentences) return joined(names, ", ");
  return fmt::format("{} and {} more", joined({names.begin(), names.begin() + most_sentences}, ", "),
                     names.size() - most_sentences);
}

std::vector<std::string> shown_values(const ExperimentSummary& summary, const ExperimentRow& setting) {
  std::vector<std::string> values;
  values.reserve(summary.varied.size());
  for (const std::string& option : summary.varied) values.push_back(shown_value(summary, setting, option));
  return values;
}

// A sentence for each of the first few. The number of events is seldom the question, so it gets a sentence only
// if nothing else does.
std::vector<std::string> significant_differences(const ExperimentSummary& summary) {
  std::vector<std::string> sentences;
  for (const std::string& name : summary.names) {
    if (name == "committed_events" && !sentences.empty()) continue;
    for (const ExperimentRow& setting : summary.settings) {
      if (sentences.size() == most_sentences) return sentences;
      const auto found = setting.differences.find(name);
      if (found == setting.differences.end() || !found->second.is_significant) continue;
      const Estimate& first = summary.settings.front().estimates.at(name);
      const std::string change = relative_change(found->second, first);
      sentences.push_back(fmt::format("{} is {} with {}: {} against {}{}.", name, direction_of(found->second),
                                      setting_label(summary, setting), mean_text(setting.estimates.at(name)),
                                      mean_text(first), change.empty() ? "" : " (" + change + ")"));
    }
  }
  return sentences;
}

Finding failures_of(const ExperimentSummary& summary) {
  Finding finding;
  std::size_t failures = 0;
  for (const ExperimentRow& setting : summary.settings) {
    for (const FailedReplication& failure : setting.failures) {
      if (++failures > most_sentences) continue;
      finding.details.push_back(fmt::format("{}, replication {} (seed {}): {}", setting_label(summary, setting),
                                            failure.index, failure.seed, failure.error));
    }
  }
  if (failures > most_sentences)
    finding.details.push_back(fmt::format("results.json lists the other {}.", failures - most_sentences));
  if (failures > 0) {
    finding.headline = fmt::format("{} of {} failed. The estimates leave {} out, and so may be biased.",
                                   failures, with_noun(summary.replications * summary.settings.size(), "run"),
                                   failures == 1 ? "it" : "them");
  }
  return finding;
}

bool has_missing_values(const ExperimentSummary& summary) {
  return std::ranges::any_of(summary.settings, [&](const ExperimentRow& setting) {
    return std::ranges::any_of(setting.estimates,
                               [&](const auto& entry) { return entry.second.count != summary.replications; });
  });
}

TableRow difference_cells(const ExperimentSummary& summary, const ExperimentRow& setting,
                          const std::string& name) {
  const auto found = setting.differences.find(name);
  if (found == setting.differences.end()) return TableRow(4);
  const PairedDifference& difference = found->second;
  return {(difference.mean > 0 ? "+" : "") + mean_text(difference), margin_text(difference),
          relative_change(difference, summary.settings.front().estimates.at(name)),
          difference.is_significant ? direction_of(difference) : ""};
}

}  // namespace

std::string shown_value(const ExperimentSummary& summary, const ExperimentRow& setting,
                        const std::string& option) {
  const std::string& value = setting.options.at(option);
  const std::string& first = summary.settings.front().options.at(option);
  const std::string folder = first.substr(0, first.rfind('/') + 1);
  const bool is_shared =
      value.starts_with(folder) && summary.settings.back().options.at(option).starts_with(folder);
  return is_shared ? value.substr(folder.size()) : value;
}

std::string setting_label(const ExperimentSummary& summary, const ExperimentRow& setting) {
  return summary.varied.empty() ? summary.model : values_text(summary.varied, shown_values(summary, setting));
}

Finding experiment_finding(const ExperimentSummary& summary) {
  const std::string replications = with_noun(summary.replications, "replication");
  if (summary.names.empty()) return {"There are no results.", {}};
  if (summary.settings.size() == 1)
    return {fmt::format("Estimates for {} from {}.", summary.model, replications), {}};
  if (summary.replications == 1)
    return {"One replication cannot show whether settings differ.", {"Give --replications 10 or more."}};

  const std::string first = setting_label(summary, summary.settings.front());
  std::vector<std::string> sentences = significant_differences(summary);
  std::size_t count = 0;
  for (const ExperimentRow& setting : summary.settings)
    count += std::ranges::count_if(setting.differences,
                                   [](const auto& entry) { return entry.second.is_significant; });
  if (count == 0) {
    return {
        fmt::format("No difference from {} is beyond doubt, after {} of each setting.", first, replications),
        {"That does not prove the settings equal: the intervals show how large a difference may still be."}};
  }
  if (count > sentences.size())
    sentences.push_back(fmt::format("The table has {} more.", count - sentences.size()));
  return {
      fmt::format("{} of {} from {} {} beyond doubt, after {} of each setting.", count,
                  with_noun(summary.comparisons, "difference"), first, count == 1 ? "is" : "are", replications),
      std::move(sentences)};
}

std::vector<Finding> experiment_cautions(const ExperimentSummary& summary) {
  std::vector<Finding> cautions;
  if (!summary.complete) {
    cautions.push_back({"The experiment was interrupted.",
                        {"Only the runs that had finished are shown. The same command resumes it."}});
  }
  if (Finding failures = failures_of(summary); !failures.details.empty())
    cautions.push_back(std::move(failures));
  if (summary.complete && summary.precision && !summary.imprecise.empty()) {
    cautions.push_back({fmt::format("The precision of {:.6g}% was not reached within the limit of {}.",
                                    100 * *summary.precision, with_noun(summary.replications, "replication")),
                        {fmt::format("The intervals are wider for {}.", first_few(summary.imprecise)),
                         "Raise --max-replications, make the runs longer, or choose results with --results."}});
  }
  return cautions;
}

EstimatesTable estimates_table(const ExperimentSummary& summary) {
  const bool compares = summary.settings.size() > 1;
  const bool shows_counts = has_missing_values(summary);
  EstimatesTable table{
      {{"result"}}, 1 + summary.varied.size(), {"± is the half-width of a 95% confidence interval."}};
  const auto append = [&](const TableRow& cells) {
    table.rows.back().insert(table.rows.back().end(), cells.begin(), cells.end());
  };
  append(summary.varied);
  if (shows_counts) append({"runs"});
  append({"mean", ""});
  if (compares) {
    append({"difference", "", "change", "beyond doubt"});
    table.legend.emplace_back("Differences are from the first setting, between runs with the same seed.");
    table.legend.push_back(fmt::format("Beyond doubt means significant at 5%, allowing for {}.",
                                       with_noun(summary.comparisons, "comparison")));
  }
  for (const std::string& name : summary.names) {
    std::string label = name;
    for (const ExperimentRow& setting : summary.settings) {
      const auto found = setting.estimates.find(name);
      if (found == setting.estimates.end()) continue;
      table.rows.push_back({std::exchange(label, "")});
      append(shown_values(summary, setting));
      if (shows_counts) append({std::to_string(found->second.count)});
      append({mean_text(found->second), margin_text(found->second)});
      if (compares) append(difference_cells(summary, setting, name));
    }
  }
  return table;
}

}  // namespace weft::detail
