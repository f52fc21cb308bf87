#include "quantities.hpp"

namespace weft::detail {
namespace {

using RunCount = std::uint64_t Counters::*;

auto count_ratio(double factor, RunCount part, RunCount whole) {
  return [=](const Result& run, const StudyPoint&) {
    return factor * ratio_of(static_cast<double>(run.*part), static_cast<double>(run.*whole));
  };
}

auto gvt_statistic(double factor, double GvtStatistics::* statistic) {
  return [=](const Result& run, const StudyPoint&) { return factor * run.gvt.*statistic; };
}

}  // namespace

Quantities::Quantities(const StudyResults& study)
    : rate{"Event rate", "Committed events per second",
           [](const Result& run, const StudyPoint&) { return run.event_rate; }},
      speedup{"Speed-up", "Times the sequential rate",
              [&study](const Result& run, const StudyPoint& point) {
                return ratio_of(run.event_rate, study.points[point.base].median_rate);
              }},
      efficiency{"Parallel efficiency", "Speed-up per thread (%)",
                 [read = speedup.read](const Result& run, const StudyPoint& point) {
                   return ratio_of(100 * read(run, point), point.settings.config.threads);
                 }},
      weak_efficiency{"Weak-scaling efficiency", "Relative rate per thread (%)",
                      [&study](const Result& run, const StudyPoint& point) {
                        const double unit_rate =
                            point.unit_base ? study.points[*point.unit_base].median_rate : 0;
                        return ratio_of(100 * run.event_rate, unit_rate * point.settings.config.threads);
                      }},
      rolled_back{"Events rolled back", "Share of events handled (%)",
                  count_ratio(100, &Counters::rolled_back_events, &Counters::processed_events)},
      rollbacks{"Rollbacks", "Per 1,000 committed events",
                count_ratio(1000, &Counters::rollbacks, &Counters::committed_events)},
      lag_time{"GVT lag in time", "Simulated time", gvt_statistic(1, &GvtStatistics::lag_time), true},
      lag_events{"GVT lag in events", "Events", gvt_statistic(1, &GvtStatistics::lag_events), true},
      round_time{"Length of a GVT round", "Microseconds",
                 gvt_statistic(1e6, &GvtStatistics::seconds_per_round)},
      messages_per_round{"GVT messages in a round", "Messages",
                         count_ratio(1, &Counters::gvt_messages, &Counters::gvt_rounds)},
      gvt_messages{"GVT messages", "Per 1,000 committed events",
                   count_ratio(1000, &Counters::gvt_messages, &Counters::committed_events)},
      null_messages{"Null messages", "Per 1,000 committed events",
                    count_ratio(1000, &Counters::null_messages, &Counters::committed_events)},
      memory{"Peak memory", "MiB", [](const Result& run, const StudyPoint&) {
               return static_cast<double>(run.peak_memory_bytes) / (1U << 20U);
             }} {}

LineChart speedup_chart(const StudyResults& study) {
  const StudyPlot plot(study);
  LineChart chart = plot.chart_with_ideal(
      Quantities(study).speedup, [](const StudyPoint& point) { return point.settings.config.threads; });
  plot.add_ceilings(chart);
  return chart;
}

}  // namespace weft::detail
