#include "explanation_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "../base/enumerators.hpp"
#include "../base/figure_words.hpp"
#include "../study/facts.hpp"
#include "html/charts.hpp"
#include "html/text.hpp"
#include "tables.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t lps_from_each_list = 5;

std::string range_over_time(const std::vector<Explanation::Interval>& all) {
  std::vector<Explanation::Interval> busy = all;
  std::erase_if(busy, [](const Explanation::Interval& interval) { return interval.events == 0; });
  const auto [least, most] = std::ranges::minmax(busy, {}, &Explanation::Interval::parallelism);
  const auto text = [](const Explanation::Interval& interval) {
    return fmt::format("{} (time {:.6g} to {:.6g})", rounded_words(interval.parallelism), interval.begin,
                       interval.end);
  };
  return fmt::format("from {} to {}", text(least), text(most));
}

std::string bottleneck_label(Bottleneck bottleneck) {
  if (bottleneck == Bottleneck::hot_lp) return "hot LP";
  if (bottleneck == Bottleneck::few_lps) return "few LPs";
  std::string label(enumerator_name(bottleneck));
  std::ranges::replace(label, '_', ' ');
  return label;
}

ExplanationTable scaling_table(const Explanation& explanation) {
  ExplanationTable table{"Speed-up", {{"threads", "bottleneck", "ceiling", "estimate", "crossing"}}, 2};
  for (const Explanation::Scaling& row : explanation.scaling) {
    table.rows.push_back({std::to_string(row.threads), bottleneck_label(row.bottleneck),
                          fmt::format("{:.2f}", row.ceiling), fmt::format("{:.1f}", row.estimate),
                          percent_text(row.crossing)});
  }
  return table;
}

ExplanationTable busiest_lps_table(const Explanation& explanation) {
  std::vector<Explanation::Lp> lps;
  for (const auto* list : {&explanation.hottest, &explanation.costliest, &explanation.critical}) {
    for (std::size_t at = 0; at < std::min(lps_from_each_list, list->size()); ++at) {
      if (std::ranges::count(lps, (*list)[at].lp, &Explanation::Lp::lp) == 0) lps.push_back((*list)[at]);
    }
  }
  std::ranges::sort(lps, {}, [](const Explanation::Lp& lp) { return std::pair(-lp.work_share, lp.lp); });
  ExplanationTable table{"The busiest LPs, and those on the critical path",
                         {{"", "events", "of the work", "of the critical path"}},
                         1};
  for (const Explanation::Lp& lp : lps) {
    table.rows.push_back({lp_words(lp.lp, lp.name), figure_text(static_cast<double>(lp.events)),
                          percent_text(lp.work_share),
                          lp.critical_share > 0 ? percent_text(lp.critical_share) : "-"});
  }
  return table;
}

ExplanationTable group_traffic_table(const Explanation& explanation) {
  ExplanationTable table{"Traffic between groups of LPs, as shares of all events", {{"from LPs"}}, 1};
  for (const Explanation::Group& group : explanation.groups) {
    const std::string name =
        group.first == group.last ? std::to_string(group.first) : fmt::format("{}-{}", group.first, group.last);
    table.rows.front().push_back(fmt::format("to {}{}", group.first, group.first == group.last ? "" : "-"));
    TableRow row{name};
    for (const std::uint64_t sent : group.sent)
      row.push_back(sent > 0 ? percent_text(static_cast<double>(sent) / static_cast<double>(explanation.events))
                             : "-");
    table.rows.push_back(std::move(row));
  }
  return table;
}

LineChart ceiling_chart(const Explanation& explanation) {
  ChartSeries ceiling{"ceiling"};
  ChartSeries estimate{"estimate"};
  ChartSeries ideal{.name = "ideal", .is_reference = true};
  for (const Explanation::Scaling& row : explanation.scaling) {
    const auto threads = static_cast<double>(row.threads);
    ceiling.points.push_back({threads, row.ceiling});
    estimate.points.push_back({threads, row.estimate});
    ideal.points.push_back({threads, threads});
  }
  return {"Speed-up", "Worker threads", "Times the sequential rate", {ceiling, estimate, ideal}};
}

LineChart parallelism_chart(const Explanation& explanation) {
  ChartSeries series{"parallelism"};
  for (const Explanation::Interval& interval : explanation.over_time) {
    if (interval.events > 0)
      series.points.push_back({std::midpoint(interval.begin, interval.end), interval.parallelism});
  }
  return {"Parallelism over time", "Simulated time", "Work over critical path", {series}};
}

}  // namespace

std::vector<TableRow> explanation_facts(const Explanation& explanation) {
  if (explanation.events == 0) return {{"events", "0"}};
  const auto events = static_cast<double>(explanation.events);
  std::vector<TableRow> rows{
      {"events", std::to_string(explanation.events)},
      {"work", fmt::format("{}, or {} for each event", seconds_words(explanation.work_seconds),
                           seconds_words(explanation.work_seconds / events))},
      {"critical path", fmt::format("{} events, {}", explanation.critical_path_events,
                                    seconds_words(explanation.critical_path_seconds))},
      {"parallelism", rounded_words(explanation.parallelism)},
      {"over time", range_over_time(explanation.over_time)},
      {"lookahead", explanation.lookahead
                        ? fmt::format("{} was the least delay between two LPs", *explanation.lookahead)
                        : "any, since no LP sent to another"},
      {"copying a state",
       explanation.copy_seconds ? seconds_words(*explanation.copy_seconds) : "the model does not allow it"}};
  if (explanation.serial_seconds > 0)
    rows.push_back({"calls of observe", seconds_words(explanation.serial_seconds)});
  return rows;
}

std::vector<ExplanationTable> explanation_tables(const Explanation& explanation) {
  if (explanation.events == 0) return {};
  return {scaling_table(explanation), busiest_lps_table(explanation), group_traffic_table(explanation)};
}

std::string explanation_report(const std::string& model, const Explanation& explanation,
                               const std::string& command) {
  HtmlPage page("Weft explanation: " + model);
  page.callout(HtmlPage::Tone::neutral, "Verdict", {explanation.verdict});
  if (explanation.reason == StopReason::interrupted) {
    page.callout(HtmlPage::Tone::caution, "This run was interrupted.",
                 {fmt::format("Only the events before time {:.10g} were measured.", explanation.time)});
  }
  page.heading("The sequential run");
  page.facts(explanation_facts(explanation));
  if (explanation.events > 0) {
    page.figures({draw(ceiling_chart(explanation)), draw(parallelism_chart(explanation))});
    page.paragraph(
        "The ceiling is what the model allows if running in parallel costs nothing. The estimate adds those "
        "costs for a usual workstation, and is rough. Crossing events come from another worker.");
  }
  for (const ExplanationTable& table : explanation_tables(explanation)) {
    page.heading(table.title);
    page.table(table.rows, table.text_columns);
  }
  add_provenance(page, machine_facts(), build_facts(), command);
  return page.html();
}

}  // namespace weft::detail
