#include "petri_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "results_text.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

constexpr std::size_t most_processes_shown = 100;

// Three significant digits, or the whole integer part if that is longer.
std::string rounded_text(double number) {
  return number < 999.5 ? fmt::format("{:.3g}", number) : count_text(std::llround(number));
}

// `path` is the key of its estimate.
std::string metric_text(const petri::Evaluation& evaluation, const std::string& path, const Value& value) {
  const auto* real = std::get_if<double>(&value);
  if (real == nullptr) return result_text(value);
  if (!evaluation.replications || evaluation.replications->finished < 2) return rounded_text(*real);
  const Estimate& estimate = evaluation.replications->estimates.at(path);
  return fmt::format("{} ± {}", rounded_text(*real), rounded_text(estimate.high - estimate.mean));
}

std::string labelled_rows(const TextRows& rows) {
  std::vector<bool> is_left(rows.front().size());
  is_left.front() = true;
  return "\n" + aligned_text(rows, is_left, "  ");
}

// A row for each number among `fields`.
TextRows metric_rows(const petri::Evaluation& evaluation, const std::string& path, const Fields& fields) {
  TextRows rows;
  for (const auto& [key, value] : fields) {
    if (std::holds_alternative<Fields>(value) || std::holds_alternative<List>(value) || key == "name") continue;
    rows.push_back({label_text(key), metric_text(evaluation, path + key, value)});
  }
  return rows;
}

// A row for each process, with the numbers in its nested object `part`. If `part` is empty, with its top-level
// numbers.
std::string process_table(const petri::Evaluation& evaluation, const List& processes, const std::string& part) {
  TextRows table{{part.empty() ? "process" : part + " on"}};
  for (std::size_t index = 0; index < std::min(processes.size(), most_processes_shown); ++index) {
    const Value& process = processes[index];
    const std::string path = fmt::format("processes.{}.{}{}", index, part, part.empty() ? "" : ".");
    table.push_back({result_text(member_of(process, "name"))});
    const auto& numbers = std::get<Fields>(part.empty() ? process : member_of(process, part));
    for (const std::vector<std::string>& metric : metric_rows(evaluation, path, numbers)) {
      if (index == 0) table.front().push_back(metric[0]);
      table.back().push_back(metric[1]);
    }
  }
  std::string text = labelled_rows(table);
  if (processes.size() > most_processes_shown)
    text += fmt::format("  and {} more: see --json\n", count_text(processes.size() - most_processes_shown));
  return text;
}

std::string scope_line(const petri::Evaluation& evaluation) {
  const std::size_t finished = evaluation.replications ? evaluation.replications->finished : 0;
  if (finished == 0)
    return evaluation.was_interrupted ? "Interrupted: these are one run's figures so far.\n" : "";
  return fmt::format("{}Means of {}{}.\n", evaluation.was_interrupted ? "Interrupted. " : "",
                     count_text(finished, "replication"),
                     finished > 1 ? ", with 95% confidence intervals" : "");
}

}  // namespace

std::string petri_text(const petri::Evaluation& evaluation) {
  const Value metrics = evaluation.metrics;
  const auto& processes = std::get<List>(member_of(metrics, "processes"));
  TextRows firings = metric_rows(evaluation, "firings.", std::get<Fields>(member_of(metrics, "firings")));
  firings.insert(firings.begin(), {"transition", "firings"});
  return scope_line(evaluation) + labelled_rows(metric_rows(evaluation, "", evaluation.metrics)) +
         process_table(evaluation, processes, "") + process_table(evaluation, processes, "seconds") +
         labelled_rows(firings);
}

}  // namespace weft::detail
