// What LB-EBT's event rate depends on.
#include <fmt/format.h>

#include <algorithm>

#include "../../study/costs.hpp"
#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr const char* within_ten_points = "it is within 10 percentage points of that";

Verdict is_near_share(const Sample& ratios, double share) {
  return is_between(ratios, share - 0.1, share + 0.1);
}

}  // namespace

Evidence measure_speedup(PresetRunner& runner) {
  LineChart chart{"Speed-up (predicted)", "Worker threads", "Times the rate of one thread"};
  std::vector<Sample> on_twenty;
  std::vector<Verdict> verdicts;
  for (const Costs& costs : {lb_ebt_quick_costs, lb_ebt_slow_costs}) {
    const Readings runs(
        runner.predict(lb_ebt_slow_workload(runner) + " --gvt lb-ebt --bulk 256 --threads 1,8,20", costs));
    const auto speedup = [&](unsigned threads) {
      return runs.at(fmt::format("--threads {}", threads), runs.of.rate) / runs.at("--threads 1", runs.of.rate);
    };
    chart.series.push_back({"events of " + cost_text(costs.event)});
    for (const unsigned threads : {1, 8, 20})
      chart.series.back().points.push_back(chart_point(threads, speedup(threads)));
    verdicts.push_back(is_above(on_twenty.emplace_back(speedup(20)), 0.85 * 16));
  }
  chart.series.push_back({"ideal", {{1, 1}, {20, 20}}, true});
  return {.claims = {{"With 25% remote events, 20 threads give a speed-up of about 16.",
                      fmt::format("It is {} with events of 10 µs, and {} with 80 µs.",
                                  spread_text(on_twenty[0]), spread_text(on_twenty[1])),
                      "it is over 85% of 16 at both costs", whatever_the("cost of an event", verdicts)}},
          .notes = {"The paper's round times imply that an event takes 10 to 80 µs. Its speed-up must be "
                    "relative to its parallel simulator on one thread. That is 40% slower than its sequential "
                    "simulator, so 20 threads could be at most 12 times as fast as the sequential one.",
                    "Each worker has a core here. The paper's 20 threads share 12 cores."},
          .drawings = {draw(chart)}};
}

Evidence vary_remote_share(PresetRunner& runner) {
  const Readings runs(
      runner.sweep(lb_ebt_workload(runner) + " --gvt lb-ebt --bulk 256 --remote 0.25,0.5,0.75 --threads 4,20"));
  const std::vector<Sample> rates = runs.along("--threads 20", runs.of.rate);
  const Sample half = rates[1] / rates[0];
  const Sample most = rates[2] / rates[0];
  return {.claims = {{"The rate is 21% lower with 50% remote events than with 25%, and 30% lower with 75%.",
                      fmt::format("On 20 threads it is {} with 50%, and {} with 75%.", change_text(half),
                                  change_text(most)),
                      "each is within 10 percentage points of the paper's",
                      all_hold({is_near_share(half, 0.79), is_near_share(most, 0.70)})}},
          .notes = {"The loss depends on the cost of a message relative to that of an event. The paper does "
                    "not give it, so this experiment uses Weft's own costs. The paper's model has 396,900 LPs, "
                    "and so fewer rollbacks."},
          .drawings = {draw(runs.chart(runs.of.rate)), draw(speedup_chart(runs.study))}};
}

Evidence vary_bulk_for_rate(PresetRunner& runner) {
  const Readings runs(
      runner.sweep(lb_ebt_workload(runner) + " --gvt lb-ebt --threads 20 --bulk 128,256,512,1024"));
  const Quantity between_rounds{"Events between rounds", "Handled by a worker",
                                [](const Result& run, const StudyPoint&) {
                                  return ratio_of(static_cast<double>(run.processed_events),
                                                  static_cast<double>(run.gvt_rounds * run.workers.size()));
                                }};
  const std::vector<Sample> rates = runs.along("", runs.of.rate);
  const std::vector<Sample> sizes = runs.along("", between_rounds);
  const Sample worst = least_of(rates) / greatest_of(rates);
  const bool did_bulks_differ = (sizes.back() / sizes.front()).least() > 2;
  return {.claims = {{"The size of a bulk has little effect on the event rate.",
                      fmt::format("On 20 threads the worst rate is {} than the best.", change_text(worst)),
                      "the worst rate is within 15% of the best",
                      did_bulks_differ ? is_above(worst, 0.85)
                                       : cannot_tell("rounds came about as often at every size")}},
          .notes = {"This experiment uses Weft's own costs, at which a round costs much more than an event. A "
                    "bulk can end only between batches of events, and ends early if a worker is waiting. The "
                    "second chart shows the actual number of events between rounds for each size."},
          .drawings = {draw(runs.chart(runs.of.rate)), draw(runs.chart(between_rounds))}};
}

Evidence run_on_one_thread(PresetRunner& runner) {
  constexpr unsigned long_end = 16;
  const Readings runs(runner.sweep(lb_ebt_workload(runner, long_end) + " --gvt lb-ebt --bulk 256 --threads 1"));
  const Sample speedup = runs.at("", runs.of.speedup);
  return {.claims = {{"On one thread the rate is 40% lower than that of a sequential simulator.",
                      fmt::format("It is {}.", change_text(speedup)), within_ten_points,
                      is_near_share(speedup, 0.6)}},
          .drawings = {draw(StudyPlot(runs.study).chart_with_sequential(runs.of.rate))}};
}

Evidence vary_lp_count(PresetRunner& runner) {
  constexpr std::uint64_t bytes_per_lp = 8192;  // Enough for an LP's 16 events, with room to spare.
  const auto fitting = static_cast<unsigned>(
      std::clamp<std::uint64_t>(runner.machine().memory_bytes / bytes_per_lp, 80'000, 396'900));
  const unsigned few = runner.scaled(40'000, 40);
  const unsigned many = runner.scaled(fitting, 80);
  LineChart chart{"Event rate", "Logical processes", "Committed events per second", {{"20 threads"}}};
  std::vector<Sample> rates;
  for (const unsigned lps : {few, many}) {
    const Readings runs(runner.sweep(
        fmt::format("--lps {} --end {:.3g} --gvt lb-ebt --bulk 256 --threads 20", lps, 0.25 * many / lps)));
    chart.title = labelled(runs.of.rate.title, runs.study.predicted);
    chart.series.front().points.push_back(chart_point(lps, rates.emplace_back(runs.at("", runs.of.rate))));
  }
  const Sample ratios = rates[0] / rates[1];
  return {
      .claims = {{"The rate is 23% lower with 40,000 LPs than with 396,900.",
                  fmt::format("On 20 threads it is {} with {} LPs than with {}.", change_text(ratios), few,
                              many),
                  within_ten_points, is_near_share(ratios, 0.77)}},
      .notes = {"Fewer LPs mean more rollbacks and waiting, but also fewer cache misses. A prediction charges "
                "the same for an event at both sizes, and so shows only the loss. Both runs have the same "
                "number of events, so that start-up and shut-down affect them equally."},
      .drawings = {draw(chart)}};
}

}  // namespace weft::detail
