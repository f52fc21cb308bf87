#include "study_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "../../base/text.hpp"
#include "../../report/finding.hpp"
#include "../../study/costs.hpp"
#include "explanation_text.hpp"
#include "results_text.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

using TextRow = std::vector<std::string>;

TextRow column_names(bool predicted) {
  if (predicted)
    return {"setting",   "predicted rate", "speed-up",     "parallel efficiency",
            "rollbacks", "messages",       "anti-messages"};
  return {"setting",  "median rate",         "spread",      "95% interval",
          "speed-up", "parallel efficiency", "rolled back", "peak memory"};
}

std::string portion_text(double part, double whole) {
  return whole > 0 ? fmt::format("{:.1f}%", 100 * part / whole) : "-";
}

TextRow point_cells(const StudyResults& study, const StudyPoint& point) {
  const Result& result = median_run(study, point).result;
  const std::string setting = printable(setting_text(study, point)) + (point.is_oversubscribed ? " *" : "") +
                              (point.is_disturbed ? " !" : "");
  const std::string speedup = point.speedup > 0 ? fmt::format("{:.2f}", point.speedup) : "-";
  const std::string efficiency = point.speedup > 0 ? portion_text(point.efficiency, 1) : "-";
  if (study.predicted) {
    const auto each = [&](std::uint64_t count) {
      const std::size_t workers = std::max<std::size_t>(1, result.workers.size());
      return count_text((count + (workers / 2)) / workers);
    };
    return {setting,
            rate_text(point.median_rate),
            speedup,
            efficiency,
            each(result.rollbacks),
            each(result.remote_messages),
            each(result.anti_messages)};
  }
  return {setting,
          rate_text(point.median_rate),
          point.runs.size() > 1 ? portion_text(point.max_rate - point.min_rate, point.median_rate) : "-",
          point.mean_rate.has_bounds() ? "±" + portion_text(point.mean_rate.relative_width(), 1) : "-",
          speedup,
          efficiency,
          portion_text(static_cast<double>(result.rolled_back_events),
                       static_cast<double>(result.processed_events)),
          bytes_text(static_cast<double>(result.peak_memory_bytes))};
}

std::string study_heading(const StudyResults& study) {
  if (study.predicted) return fmt::format("{}: PREDICTED on a virtual machine, not measured\n\n", study.model);
  return fmt::format("{}: {} of each setting, on {} ({})\n\n", study.model, count_text(study.repeat, "run"),
                     study.machine.cpu_model, count_text(study.machine.usable_cores, "usable core"));
}

std::string cost_lines(const StudyResults& study) {
  std::string text =
      "Rollbacks, messages and anti-messages are means per worker.\n" + study.costs_origin + "\n";
  std::set<std::string> shown;
  for (const StudyPoint& point : study.points) {
    if (!point.is_base || point.runs.empty()) continue;
    std::string line;
    for (const CostRow& row : cost_rows)
      line += fmt::format(" --{} {}", row.option,
                          cost_text(point.settings.config.virtual_machine->costs.*row.member));
    if (shown.insert(line).second) text += fmt::format(" {}\n", line);
  }
  return text;
}

std::string footnotes(const StudyResults& study) {
  std::string text =
      study.seeds > 1 ? fmt::format("Each setting pools the runs of {} seeds.\n", study.seeds) : "";
  if (study.predicted) return text + cost_lines(study);
  constexpr double brief_seconds = 0.05;
  if (std::ranges::any_of(study.points, &StudyPoint::is_oversubscribed))
    text += "* More threads than cores, counting the helper thread of uml and prn.\n";
  if (std::ranges::any_of(study.runs,
                          [&](const StudyRun& run) { return run.result.wall_seconds < brief_seconds; })) {
    text += fmt::format("Some runs took under {}, so their rates are rough: raise --end or the model's size.\n",
                        duration_text(brief_seconds));
  }
  return text;
}

std::string finding_lines(const StudyResults& study, const StudyPoint& best) {
  const auto describe = [&](const StudyPoint& point) {
    return fmt::format("{}, {}speed-up {:.2f}", setting_text(study, point), study.predicted ? "predicted " : "",
                       point.speedup);
  };
  const StudyPoint& base = study.points[best.base];
  const bool is_clear =
      best.speedup < 1 ? has_clear_lead(study, base, best) : has_clear_lead(study, best, base);
  const char* const remark = !is_clear          ? ": within the noise of sequential"
                             : best.speedup < 1 ? ": slower than sequential"
                                                : "";
  std::string text = fmt::format("Best:         {}{}\n", describe(best), remark);
  const StudyPoint& recommended = recommended_point(study, best);
  if (study.predicted || &recommended != &best)
    text += fmt::format("Recommended:  {} (the fewest threads within 5% of the best)\n", describe(recommended));
  text += wrapped_text(printable(advice_on(widest_point(study, best))), "  ");
  return text;
}

bool has_most_threads(const StudyResults& study, const StudyPoint& point) {
  return std::ranges::none_of(study.points, [&](const StudyPoint& other) {
    return !other.runs.empty() && other.settings.config.threads > point.settings.config.threads;
  });
}

}  // namespace

std::string study_table(const StudyResults& study) {
  if (study.runs.empty()) return study_heading(study) + "No timed run has finished.\n";
  std::vector<TextRow> rows{column_names(study.predicted)};
  const bool is_weak = !study.per_thread.empty();
  if (is_weak) rows.front().emplace_back("weak efficiency");
  std::string findings;
  for (std::size_t base = 0; base < study.points.size(); ++base) {
    if (!study.points[base].is_base) continue;
    for (const StudyPoint& point : study.points) {
      if (point.base != base || point.runs.empty()) continue;
      rows.push_back(point_cells(study, point));
      if (is_weak)
        rows.back().push_back(point.weak_efficiency > 0 ? portion_text(point.weak_efficiency, 1) : "-");
    }
    const StudyPoint* best = best_point(study, base);
    if (best != nullptr && (!is_weak || has_most_threads(study, *best)))
      findings += finding_lines(study, *best);
  }
  if (is_disturbed(study))
    findings = fmt::format("! DISTURBED, so no setting is named the best.\n{}\n", disturbance_text(study));
  std::vector<bool> is_left(rows.front().size());
  is_left.front() = true;
  return study_heading(study) + aligned_text(rows, is_left, "") + "\n" + footnotes(study) + findings;
}

}  // namespace weft::detail
