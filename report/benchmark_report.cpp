#include "benchmark_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "../study/score.hpp"
#include "finding.hpp"
#include "html/charts.hpp"
#include "html/heat_map.hpp"
#include "html/text.hpp"
#include "quantities.hpp"
#include "tables.hpp"

namespace weft::detail {
namespace {

// A score that is less certain than this cannot tell similar machines apart.
constexpr double widest_useful_interval = 0.05;

std::string score_text(const Interval& score) {
  const std::string value = fmt::format("{:.0f}", score.value);
  return score.has_bounds() ? fmt::format("{} (95% interval {:.0f} to {:.0f})", value, score.low, score.high)
                            : value;
}

std::string benchmark_setting_name(const StudyPoint& point) {
  const std::map<std::string, std::string> places{{"all", ""},
                                                  {"smt", " on one core"},
                                                  {"l3", " on one L3 cache"},
                                                  {"numa", " on one NUMA node"},
                                                  {"performance", " on performance cores"},
                                                  {"efficiency", " on efficiency cores"}};
  if (point.is_base) return "sequential";
  const std::string set = cpu_set_of(point);
  const unsigned threads = point.settings.config.threads;
  return fmt::format("{} thread{}{}{}", threads, threads == 1 ? "" : "s",
                     places.contains(set) ? places.at(set) : " on CPUs " + set,
                     point.is_oversubscribed ? ", with SMT" : "");
}

// Every workload has the same settings. This returns the points of each setting, one for each workload, and
// leaves out a setting that some workload has not run.
std::vector<std::vector<std::size_t>> points_by_setting(const StudyResults& study,
                                                        const std::vector<ScoredWorkload>& workloads) {
  std::vector<std::vector<std::size_t>> settings;
  for (const ScoredWorkload& workload : workloads) {
    std::vector<std::size_t> points = workload.curve;
    points.insert(points.end(), workload.cpu_sets.begin(), workload.cpu_sets.end());
    settings.resize(std::max(settings.size(), points.size()));
    for (std::size_t setting = 0; setting < points.size(); ++setting) {
      if (!study.points[points[setting]].runs.empty()) settings[setting].push_back(points[setting]);
    }
  }
  std::erase_if(settings,
                [&](const std::vector<std::size_t>& points) { return points.size() < workloads.size(); });
  return settings;
}

std::vector<TableRow> benchmark_rates(const StudyResults& study) {
  const std::vector<ScoredWorkload> workloads = scored_workloads(study);
  std::vector<TableRow> rows{{"M events/s"}};
  std::vector<std::size_t> bases;
  for (const ScoredWorkload& workload : workloads) {
    rows[0].push_back(workload.name);
    bases.push_back(workload.base);
  }
  rows[0].emplace_back("speed-up");
  for (const std::vector<std::size_t>& points : points_by_setting(study, workloads)) {
    TableRow& row = rows.emplace_back(1, benchmark_setting_name(study.points[points.front()]));
    for (const std::size_t point : points)
      row.push_back(figure_text(study.points[point].mean_rate.value / 1e6));
    row.push_back(figure_text(rate_ratio(rates_by_round(study, bases), rates_by_round(study, points)).value));
  }
  return rows;
}

std::string latency_sentence(const CoreLatencies& latencies) {
  std::vector<double> all;
  for (const std::vector<double>& row : latencies.nanoseconds) all.insert(all.end(), row.begin(), row.end());
  std::erase_if(all, [](double value) { return !(value > 0); });
  if (all.empty()) return "";
  std::ranges::sort(all);
  if (all.front() == all.back())
    return fmt::format("The latency between cores is {} ns.", figure_text(all.front()));
  return fmt::format("The latency between cores is {} to {} ns, with a median of {} ns.",
                     figure_text(all.front()), figure_text(all.back()), figure_text(all[all.size() / 2]));
}

// Each rate is divided by `unit`.
ChartSeries curve_of(std::string name, const StudyResults& study, const ScoredWorkload& workload,
                     double unit = 1) {
  ChartSeries series{std::move(name)};
  for (const std::size_t index : workload.curve) {
    const double threads = study.points[index].settings.config.threads;
    const Interval& rate = study.points[index].mean_rate;
    series.points.push_back(rate.has_bounds()
                                ? ChartPoint{threads, rate.value / unit, rate.low / unit, rate.high / unit}
                                : ChartPoint{threads, rate.value / unit});
  }
  return series;
}

std::vector<Drawing> scaling_charts(const StudyResults& study) {
  LineChart rates{"Event rate", "Worker threads", "Events per second"};
  LineChart speedups{"Speed-up", "Worker threads", "Times the sequential rate"};
  for (const ScoredWorkload& workload : scored_workloads(study)) {
    rates.series.push_back(curve_of(workload.name, study, workload));
    speedups.series.push_back(
        curve_of(workload.name, study, workload, study.points[workload.base].mean_rate.value));
  }
  ChartSeries ideal{.name = "ideal", .is_reference = true};
  for (const ChartPoint& point : rates.series.at(0).points) ideal.points.push_back({point.x, point.x});
  speedups.series.push_back(ideal);
  return {draw(rates), draw(speedups)};
}

std::vector<TableRow> workloads_on_all_cores(const StudyResults& study) {
  const Quantities quantities(study);
  std::vector<TableRow> rows{{"Workload", "Protocol", "Events/s", "95% interval", "Rolled back (%)",
                              "Messages between workers (% of events)"}};
  for (const ScoredWorkload& workload : scored_workloads(study)) {
    const StudyPoint& point = study.points[workload.curve.back()];
    if (point.runs.empty()) continue;
    const Result& run = median_run(study, point).result;
    rows.push_back({workload.name, word_for(enumerator_name(point.settings.config.sync)),
                    figure_text(point.mean_rate.value), bounds_text(point.mean_rate),
                    figure_text(quantities.rolled_back.read(run, point)),
                    figure_text(100 * ratio_of(static_cast<double>(run.remote_messages),
                                               static_cast<double>(run.committed_events)))});
  }
  return rows;
}

}  // namespace

BenchmarkSummary summarise_benchmark(const StudyResults& study) {
  const Scores scores = scores_of(study);
  BenchmarkSummary summary{{}, {}, benchmark_rates(study), latency_sentence(study.machine.latencies)};
  if (std::isnan(scores.single_core.value + scores.all_cores.value)) {
    summary.scores = {"There is no score, because no timed round has finished."};
  } else {
    const char* const mark = is_disturbed(study) ? ", NOT VALID" : "";
    summary.scores = {"Single-core score: " + score_text(scores.single_core) + mark,
                      "All-core score:    " + score_text(scores.all_cores) + mark};
  }
  const double width = std::max(scores.single_core.relative_width(), scores.all_cores.relative_width());
  if (is_disturbed(study)) {
    summary.cautions.push_back("The runs were disturbed, so the scores are too low and must not be compared. " +
                               disturbance_text(study));
  } else if (width > widest_useful_interval) {
    summary.cautions.push_back(fmt::format(
        "The machine's speed varied during the runs, so a score may be off by {}.", percent_text(width)));
  }
  if (!study.complete) summary.cautions.emplace_back("The benchmark was interrupted.");
  if (study.build.build_type == "Debug" || study.build.flags.find("-fsanitize") != std::string::npos)
    summary.cautions.emplace_back(
        "This is a debug build, whose scores are far below those of a release build.");
  return summary;
}

std::vector<Drawing> compared_scaling_charts(std::span<const StoredStudy> benchmarks) {
  std::vector<LineChart> charts;
  for (std::size_t index = 0; index < benchmarks.size(); ++index) {
    const StudyResults& study = benchmarks[index].results;
    for (const ScoredWorkload& workload : scored_workloads(study)) {
      auto chart = std::ranges::find(charts, workload.name, &LineChart::title);
      if (chart == charts.end())
        chart = charts.insert(chart, {workload.name, "Worker threads", "Events per second"});
      chart->series.push_back(
          curve_of(fmt::format("{} ({})", index + 1, benchmarks[index].name), study, workload));
    }
  }
  std::vector<Drawing> drawings;
  drawings.reserve(charts.size());
  for (const LineChart& chart : charts) drawings.push_back(draw(chart));
  return drawings;
}

std::string benchmark_report(const StudyResults& study) {
  const BenchmarkSummary summary = summarise_benchmark(study);
  HtmlPage page("Weft benchmark: " + study.machine.cpu_model);
  for (const std::string& caution : summary.cautions)
    page.callout(is_disturbed(study) ? HtmlPage::Tone::bad : HtmlPage::Tone::caution, caution, {});
  for (const std::string& score : summary.scores) page.callout(HtmlPage::Tone::neutral, score, {});
  page.paragraph(fmt::format(
      "A score is the geometric mean of the workloads' rates, in thousands of events per second. Higher is "
      "faster. "
      "Compare it only with scores from version {} of the workloads. The checksum of every run was verified.",
      study.workloads_version));
  if (!study.runs.empty()) {
    page.heading("Scaling");
    page.paragraph(
        fmt::format("A marker is the geometric mean of up to {} runs, and its whiskers show the 95% interval.",
                    study.repeat));
    page.figures(scaling_charts(study));
    page.table(summary.rates);
    page.heading("The workloads on all cores");
    page.table(workloads_on_all_cores(study), 2);
  }
  if (!summary.latency.empty()) {
    page.heading("Latency between cores");
    page.paragraph(summary.latency +
                   " That is half of a round trip in which two threads take turns to write one cache line. "
                   "CPUs that share a core or a cache are next to each other.");
    HeatMap map{"Core-to-core latency", "CPU", "ns", {}, study.machine.latencies.nanoseconds};
    for (const int cpu : study.machine.latencies.cpus) map.names.push_back(std::to_string(cpu));
    page.figures({draw(map)});
  }
  add_provenance(page, study.machine, study.build, study.command, study.date);
  return page.html();
}

}  // namespace weft::detail
