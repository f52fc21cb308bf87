#include "petri_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "../../study/petri/comparison.hpp"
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

std::size_t finished_runs(const petri::Evaluation& evaluation) {
  return std::ranges::count(evaluation.run_ends, petri::RunEnd::end_time);
}

std::string means_line(std::size_t runs) {
  return fmt::format("Means of {}{}.\n", count_text(runs, "replication"),
                     runs > 1 ? ", with 95% confidence intervals" : "");
}

std::string scope_line(const petri::Evaluation& evaluation) {
  const bool was_interrupted = evaluation.end == petri::RunEnd::interrupted;
  const std::size_t finished = finished_runs(evaluation);
  if (finished == 0) {
    return was_interrupted ? "Interrupted: these are one run's figures so far.\n"
                           : "Abandoned: these are one run's figures until then, and not an estimate.\n";
  }
  if (!evaluation.replications) return "";
  std::string text = (was_interrupted ? "Interrupted. " : "") + means_line(finished);
  if (const std::size_t abandoned = evaluation.abandoned_runs(); abandoned > 0)
    text +=
        fmt::format("They leave out {}, so they are too favourable.\n", count_text(abandoned, "abandoned run"));
  return text;
}

std::string time_change_text(const std::optional<Estimate>& change) {
  if (!change) return "-";
  const std::string mean = fmt::format("{:+.1f}%", 100 * change->mean);
  return change->count < 2 ? mean : fmt::format("{} ± {:.1f}", mean, 100 * (change->high - change->mean));
}

// The figures of a run that did not finish are not comparable, so they are not shown.
std::vector<std::string> compared_cells(const petri::Evaluation& evaluation, const petri::Evaluation& first) {
  const Value metrics = evaluation.metrics;
  const auto cell = [&](const std::string& path, const Value& value) {
    return finished_runs(evaluation) == 0 ? "-" : metric_text(evaluation, path, value);
  };
  std::vector<std::string> cells{
      cell("seconds", member_of(metrics, "seconds")),
      &evaluation == &first ? "" : time_change_text(petri::time_change(evaluation, first)),
      cell("speedup", member_of(metrics, "speedup"))};
  for (const std::string transition : {"rollback", "undo", "send_anti"})
    cells.push_back(cell("firings." + transition, member_of(member_of(metrics, "firings"), transition)));
  cells.push_back(count_text(evaluation.abandoned_runs()));
  return cells;
}

std::string fastest_line(const std::vector<std::string>& varied, const TextRows& values,
                         const std::vector<petri::Evaluation>& evaluations) {
  const std::optional<petri::Fastest> fastest = petri::fastest_of(evaluations);
  if (!fastest) return "No setting finished all of its runs.\n";
  std::string text = "Fastest:";
  for (std::size_t axis = 0; axis < varied.size(); ++axis) {
    const std::string& value = values[fastest->index][axis];
    if (!value.empty()) text += fmt::format(" --{} {}", varied[axis], value);
  }
  if (fastest->is_clear) return text + "\n";
  return text + (evaluations.front().run_ends.size() > 1
                     ? " (another setting is within the confidence interval)\n"
                     : " (in one run; add --replications to see whether that is chance)\n");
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

std::string petri_comparison_text(const std::vector<std::string>& varied, const TextRows& values,
                                  const std::vector<petri::Evaluation>& evaluations) {
  TextRows rows{varied};
  rows.front().insert(rows.front().end(), {"seconds", "against first", "speedup", "rollbacks", "events undone",
                                           "anti-messages", "abandoned"});
  for (std::size_t index = 0; index < evaluations.size(); ++index) {
    std::vector<std::string>& row = rows.emplace_back(values[index]);
    for (std::string& cell : compared_cells(evaluations[index], evaluations.front()))
      row.push_back(std::move(cell));
  }
  std::vector<bool> is_left(varied.size(), true);
  is_left.resize(rows.front().size());

  std::string text;
  if (evaluations.back().end == petri::RunEnd::interrupted) {
    text = fmt::format("Interrupted in setting {} of {}, which has {}.\n", evaluations.size(), values.size(),
                       count_text(finished_runs(evaluations.back()), "finished run"));
  }
  if (evaluations.front().replications) text += means_line(evaluations.front().run_ends.size());
  if (std::ranges::any_of(evaluations, &petri::Evaluation::abandoned_runs))
    text += "Abandoned runs are left out, so the figures of a setting that has any are too favourable.\n";
  return text + "\n" + aligned_text(rows, is_left, "  ") + "\n" + fastest_line(varied, values, evaluations);
}

}  // namespace weft::detail
