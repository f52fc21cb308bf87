// How close LB-EBT's GVT is to the true GVT.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "../../phold/options.hpp"
#include "../html/text.hpp"
#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr unsigned accuracy_threads = 4;

// A worker handles this many events in FA-GVT's period of 0.1 s.
unsigned events_in_period(const PresetRunner& runner) { return lb_ebt_bulk(runner, 1250); }

double milliseconds_for(double events) { return events * lb_ebt_slow_costs.event * 1e-6; }

// The end time of a run that lasts for the given number of those periods.
std::string end_after(const PresetRunner& runner, double periods) {
  const double events = periods * events_in_period(runner) * accuracy_threads;
  return fmt::format("{:.3g}", events / lb_ebt_lps(runner) / PholdOptions{}.events_per_lp);
}

std::string accuracy_workload(const PresetRunner& runner, const std::string& end) {
  return fmt::format("{} --threads {}", lb_ebt_workload(runner, end), accuracy_threads);
}

// The paper's measure of accuracy: GVT divided by the true GVT that a run without remote events has at the same
// moment. Both advance steadily, so this equals the accuracy within the run, times its speed relative to the
// other run.
Sample paper_accuracy(const Readings& runs, const Readings& without_remote, const std::string& end,
                      const std::string& gvt) {
  const Quantity accuracy_times_speed{"", "", [](const Result& run, const StudyPoint&) {
                                        return ratio_of(100 * run.gvt.accuracy, run.wall_seconds);
                                      }};
  const Quantity speed{"", "",
                       [](const Result& run, const StudyPoint&) { return ratio_of(1, run.wall_seconds); }};
  return runs.at(fmt::format("--end {} --gvt {}", end, gvt), accuracy_times_speed) /
         without_remote.at("--end " + end, speed);
}

// The least `value` of any worker, at evenly spaced moments of the first `milliseconds` of a run.
ChartSeries least_over_time(const std::string& name, const Timeline& timeline, Time WorkerInterval::* value,
                            double milliseconds) {
  constexpr int moments = 200;
  ChartSeries series{.name = name, .is_band = true};
  for (int moment = 0; moment <= moments; ++moment) {
    const double now = 1e6 * milliseconds * moment / moments;
    Time least = never;
    for (const WorkerTimeline& worker : timeline.workers()) {
      const std::vector<WorkerInterval>& steps = worker.intervals();
      const auto next =
          std::ranges::upper_bound(steps, static_cast<Nanoseconds>(now), {}, &WorkerInterval::end);
      least = std::min(least, next == steps.begin() ? 0 : (*std::prev(next)).*value);
    }
    series.points.push_back({now * 1e-9, least});
  }
  return series;
}

// The chart ends before the runs do, because a worker that has finished starts extra rounds.
LineChart chart_gvt_over_time(PresetRunner& runner) {
  constexpr double periods_shown = 25;
  const double period = milliseconds_for(events_in_period(runner));
  LineChart chart{"GVT over time, seed 1 (predicted)", "Seconds", "Simulated time"};
  const auto add = [&](const std::string& name, const std::string& options, Time WorkerInterval::* value) {
    const Timeline timeline = runner.predict_timeline(
        accuracy_workload(runner, end_after(runner, 1.2 * periods_shown)) + options, lb_ebt_slow_costs);
    chart.series.push_back(least_over_time(name, timeline, value, periods_shown * period));
  };
  add("true, without remote events", " --remote 0", &WorkerInterval::clock);
  chart.series.back().is_reference = true;
  for (const unsigned size : {256, 1024}) {
    const unsigned bulk = lb_ebt_bulk(runner, size);
    add(fmt::format("LB-EBT, bulk {}", bulk), fmt::format(" --gvt lb-ebt-published --bulk {}", bulk),
        &WorkerInterval::gvt);
  }
  for (const double milliseconds : {period, 10 * period}) {
    add(fmt::format("FA-GVT, {:.2g} s", milliseconds / 1000),
        fmt::format(" --gvt fa-published --gvt-period {:.3g}", milliseconds), &WorkerInterval::gvt);
  }
  const unsigned bulk = lb_ebt_bulk(runner, 1024);
  add(fmt::format("Weft's LB-EBT, bulk {}", bulk), fmt::format(" --gvt lb-ebt --bulk {}", bulk),
      &WorkerInterval::gvt);
  return as_figure(13, chart);
}

}  // namespace

Evidence measure_accuracy(PresetRunner& runner) {
  const std::vector<std::string> ends{end_after(runner, 3), end_after(runner, 12), end_after(runner, 50)};
  const std::vector<std::string> algorithms{"lb-ebt-published", "fa-published", "lb-ebt", "fa"};
  const std::string common =
      fmt::format("{} --bulk {} --gvt-period {:.3g}", accuracy_workload(runner, joined(ends, ",")),
                  events_in_period(runner), milliseconds_for(events_in_period(runner)));
  const Readings runs(runner.predict(common + " --gvt " + joined(algorithms, ","), lb_ebt_slow_costs));
  const Readings without_remote(
      runner.predict(common + " --gvt lb-ebt-published --remote 0", lb_ebt_slow_costs));
  std::vector<TableRow> rows{{"--gvt", "--end", "Accuracy (%)", "Lag in events"}};
  std::vector<std::string> published;
  std::vector<std::string> own;
  std::vector<Verdict> gaps;
  std::vector<Sample> lags;
  for (const std::string& end : ends) {
    lags = runs.along("--end " + end, runs.of.lag_events);
    std::vector<Sample> all;
    for (const std::string& gvt : algorithms) {
      all.push_back(paper_accuracy(runs, without_remote, end, gvt));
      rows.push_back({gvt, end, spread_text(all.back()), spread_text(lags[all.size() - 1])});
    }
    published.push_back(fmt::format("{}% and {}%", figure_text(all[0].median()), figure_text(all[1].median())));
    own.push_back(fmt::format("{}% and {}%", figure_text(all[2].median()), figure_text(all[3].median())));
    gaps.push_back(is_above(all[0] - all[1], 10));
  }
  return {
      .claims = {{"figure 13", "At about the same period LB-EBT's accuracy is 94% to 96%, and FA-GVT's 66%.",
                  fmt::format("For runs of increasing length, the two accuracies are {}.",
                              joined(published, "; ")) +
                      beside_own_variant(joined(own, "; ")),
                  "LB-EBT's is 10 points higher at every run length", whatever_the("run length", gaps)},
                 {"figure 13", "At about the same period LB-EBT's GVT is nearer the true one than FA-GVT's.",
                  fmt::format("Its lag in events is {}.", contrast_text(lags[0], lags[1])) +
                      beside_own_variant(contrast_text(lags[2], lags[3])),
                  "its lag is smaller in the longest run", exceeds(lags[1], lags[0])}},
      .notes =
          {"There are 4 threads. An event takes 80 µs, so a bulk of 1,250 lasts as long as FA-GVT's period "
           "of 0.1 s. The runs last about 3, 12 and 50 periods, with 25% remote events.",
           "As in the paper, accuracy is GVT divided by the true GVT of another run that has no remote "
           "events. So it reflects lost speed as well as lag, and it rises with the length of a run. The "
           "lag in events is measured against the exact GVT of the same run, and has neither property.",
           "The chart shows the least GVT that any worker knows."},
      .charts = {chart_gvt_over_time(runner)},
      .tables = {rows}};
}

Evidence vary_bulk_for_accuracy(PresetRunner& runner) {
  const Readings runs(
      runner.predict_while_all_work(accuracy_workload(runner, end_after(runner, 20)) +
                                        " --gvt lb-ebt-published,lb-ebt --bulk 1,2,4,16,64,256,1024",
                                    lb_ebt_slow_costs));
  const Quantity overhead{"GVT messages", "For each remote event", [](const Result& run, const StudyPoint&) {
                            return ratio_of(static_cast<double>(run.gvt_messages),
                                            static_cast<double>(run.remote_messages));
                          }};
  const Quantity accuracy{"Accuracy", "Of the exact GVT (%)",
                          [](const Result& run, const StudyPoint&) { return 100 * run.gvt.accuracy; }};
  // Returns two ratios: that of the published variant, and then that of Weft's.
  const auto ratios = [&](const Quantity& quantity, int bulk, int other_bulk) {
    const std::vector<Sample> parts = runs.along(fmt::format("--bulk {}", bulk), quantity);
    const std::vector<Sample> wholes = runs.along(fmt::format("--bulk {}", other_bulk), quantity);
    return std::vector{parts[0] / wholes[0], parts[1] / wholes[1]};
  };
  const std::vector<Sample> large_gain = ratios(runs.of.lag_events, 256, 1024);
  const std::vector<Sample> small_gain = ratios(runs.of.lag_events, 1, 4);
  const std::vector<Sample> last_accuracy = ratios(accuracy, 1, 4);
  const std::vector<Sample> fall = ratios(overhead, 16, 1024);
  return {
      .claims = {{"figure 14", "A smaller bulk makes GVT more accurate.",
                  fmt::format("The lag in events is {} with bulks of 256 events than of 1,024.",
                              change_text(large_gain[0])) +
                      beside_own_variant(change_text(large_gain[1])),
                  "going from 1,024 to 256 more than halves the lag", is_below(large_gain[0], 0.5)},
                 {"figure 14", "Below some size, a smaller bulk no longer improves the accuracy.",
                  fmt::format("With bulks of 1 event, the accuracy is {} and the lag {} than with bulks of 4.",
                              change_text(last_accuracy[0]), change_text(small_gain[0])) +
                      beside_own_variant(change_text(last_accuracy[1]) + " and " + change_text(small_gain[1])),
                  "the accuracy rises by less than 1%",
                  all_hold({is_below(last_accuracy[0], 1.01),
                            cannot_tell("the accuracy cannot exceed 100%, so it is bound to level off")})},
                 {"figure 14",
                  "The number of GVT messages per remote event is inversely proportional to the bulk size.",
                  fmt::format(
                      "Making the bulk 64 times as large, from 16 to 1,024 events, divides that number by {}.",
                      spread_text(fall[0])) +
                      beside_own_variant(spread_text(fall[1])),
                  "the divisor is within a factor of 1.5 of 64", is_between(fall[0], 64 / 1.5, 64 * 1.5)}},
      .notes = {"An event takes 80 µs. The lag, unlike the accuracy, does not depend "
                "on the length of the run. A run is cut off when its first worker finishes."},
      .charts = {as_figure(14, runs.chart(accuracy, "bulk")), runs.chart(runs.of.lag_events, "bulk"),
                 as_figure(14, runs.chart(overhead, "bulk"))}};
}

}  // namespace weft::detail
