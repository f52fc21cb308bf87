// What LB-EBT's event rate depends on.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "../../study/costs.hpp"
#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr const char* within_ten_points = "it is within 10 percentage points of that";
constexpr const char* published_lb_ebt = " --gvt lb-ebt-published";
constexpr const char* own_lb_ebt = " --gvt lb-ebt";

std::string both_lb_ebts(const PresetRunner& runner) {
  return fmt::format(" --gvt lb-ebt-published,lb-ebt --bulk {}", lb_ebt_bulk(runner, 256));
}

Verdict is_near_share(const Sample& ratios, double share) {
  return is_between(ratios, share - 0.1, share + 0.1);
}

// Adds the series of `runs` at one remote share to that share's panel of figure 12.
void add_to_panel(LineChart& panel, const Readings& runs, const std::string& remote) {
  const StudyPoint& first = runs.study.points.front();
  for (const bool is_own : {false, true}) {
    ChartSeries series{fmt::format("{} LPs, {}", first.settings.config.lps, is_own ? "Weft's" : "published")};
    for (const unsigned threads : {4, 12, 20}) {
      const std::string options =
          fmt::format("--remote {} --threads {}{}", remote, threads, is_own ? own_lb_ebt : published_lb_ebt);
      series.points.push_back(chart_point(threads, runs.at(options, runs.of.rate)));
    }
    panel.series.push_back(std::move(series));
  }
}

}  // namespace

Evidence measure_speedup(PresetRunner& runner) {
  LineChart chart{"Speed-up (predicted)", "Worker threads", "Times the rate of one thread"};
  std::vector<std::string> on_twenty;
  std::vector<Sample> efficiencies;
  std::vector<Verdict> verdicts;
  for (const Costs& costs : {lb_ebt_quick_costs, lb_ebt_slow_costs}) {
    const Readings runs(
        runner.predict(lb_ebt_workload(runner, "0.3") + both_lb_ebts(runner) + " --threads 1,4,12,20", costs));
    for (const bool is_own : {false, true}) {
      const std::vector<Sample> rates = runs.along(is_own ? own_lb_ebt : published_lb_ebt, runs.of.rate);
      chart.series.push_back({fmt::format("{}, {}", cost_text(costs.event), is_own ? "Weft's" : "published")});
      for (std::size_t index = 0; const unsigned threads : {1, 4, 12, 20}) {
        const Sample speedup = rates[index++] / rates[0];
        chart.series.back().points.push_back(chart_point(threads, speedup));
        if (!is_own) efficiencies.push_back(100.0 / threads * speedup);
      }
      on_twenty.push_back(spread_text(rates.back() / rates[0]));
      if (!is_own) verdicts.push_back(is_between(rates.back() / rates[0], 0.85 * 16, 1.15 * 16));
    }
  }
  chart.series.push_back({"ideal", {{1, 1}, {20, 20}}, true});
  return {
      .claims = {{"figure 11", "The event rate grows almost linearly with the threads.",
                  fmt::format("The lowest parallel efficiency is {}.",
                              spread_text(least_of(efficiencies), "%")),
                  "the parallel efficiency is over 70% on every number of threads, at both costs",
                  is_above(least_of(efficiencies), 70)},
                 {"figure 11", "With 25% remote events, 20 threads give a speed-up of about 16.",
                  fmt::format("It is {} with events of 10 µs, and {} with 80 µs.", on_twenty[0], on_twenty[2]) +
                      beside_own_variant(on_twenty[1] + " and " + on_twenty[3]),
                  "it is within 15% of 16, above or below, at both costs",
                  whatever_the("cost of an event", verdicts)}},
      .notes = {"The paper's round times imply that an event takes 10 to 80 µs. Its speed-up must be "
                "relative to its parallel simulator on one thread. That is 40% slower than its sequential "
                "simulator, so 20 threads could be at most 12 times as fast as the sequential one.",
                "Each worker has a core here. The paper's 20 threads share 12 cores."},
      .charts = {as_figure(11, chart)}};
}

Evidence vary_bulk_for_rate(PresetRunner& runner) {
  const Readings runs(runner.sweep(lb_ebt_workload(runner, "1") +
                                   " --gvt lb-ebt-published,lb-ebt --threads 20 --bulk 128,256,512,1024"));
  const Quantity between_rounds{"Events between rounds", "Handled by a worker",
                                [](const Result& run, const StudyPoint&) {
                                  return ratio_of(static_cast<double>(run.processed_events),
                                                  static_cast<double>(run.gvt_rounds * run.workers.size()));
                                }};
  const auto worst = [&](const char* variant) {
    const std::vector<Sample> rates = runs.along(variant, runs.of.rate);
    return least_of(rates) / greatest_of(rates);
  };
  const std::vector<Sample> sizes = runs.along(published_lb_ebt, between_rounds);
  const bool did_bulks_differ = (sizes.back() / sizes.front()).least() > 2;
  return {
      .claims = {{"figure 11", "The size of a bulk has little effect on the event rate.",
                  fmt::format("On 20 threads the worst rate is {} than the best.",
                              change_text(worst(published_lb_ebt))) +
                      beside_own_variant(change_text(worst(own_lb_ebt))),
                  "the worst rate is within 15% of the best",
                  did_bulks_differ ? is_above(worst(published_lb_ebt), 0.85)
                                   : cannot_tell("rounds came about as often at every size")}},
      .notes = {"This experiment uses Weft's own costs, at which a round costs much more than an event. A "
                "bulk ends early if a worker is waiting. The second chart shows the actual number of events "
                "between rounds for each size."},
      .charts = {as_figure(11, runs.chart(runs.of.rate)), runs.chart(between_rounds)}};
}

Evidence run_on_one_thread(PresetRunner& runner) {
  // The run is long, so that `init`, which takes the same time in both simulators, counts for little.
  const Readings runs(runner.sweep(lb_ebt_workload(runner, "16") + both_lb_ebts(runner) + " --threads 1"));
  const Sample speedup = runs.at(published_lb_ebt, runs.of.speedup);
  return {.claims = {{"figure 11", "On one thread the rate is 40% lower than that of a sequential simulator.",
                      fmt::format("It is {}.", change_text(speedup)) +
                          beside_own_variant(change_text(runs.at(own_lb_ebt, runs.of.speedup))),
                      within_ten_points, is_near_share(speedup, 0.6)}},
          .charts = {StudyPlot(runs.study).chart_with_sequential(runs.of.rate)}};
}

Evidence vary_remote_share_and_lps(PresetRunner& runner) {
  constexpr std::uint64_t bytes_per_lp = 8192;  // Enough for an LP's 16 events, with room to spare.
  const auto fitting = static_cast<unsigned>(std::clamp<std::uint64_t>(
      runner.machine().memory_bytes / bytes_per_lp, 2 * lb_ebt_fewest_lps, lb_ebt_most_lps));
  const unsigned few_lps = runner.scaled(lb_ebt_fewest_lps, 40);
  const unsigned many_lps = runner.scaled(runner.is_full() ? lb_ebt_most_lps : fitting, 80);
  const auto sweep = [&](unsigned lps) {
    return runner.sweep(
        fmt::format("--lps {} --end {:.3g} --throttle none --threads 4,12,20 --remote 0.25,0.5,0.75{}", lps,
                    (runner.is_full() ? 1 : 0.1) * many_lps / lps, both_lb_ebts(runner)));
  };
  const Readings few(sweep(few_lps));
  const Readings many(sweep(many_lps));
  const auto on_twenty = [](const Readings& runs, const char* variant) {
    return runs.along(std::string("--threads 20") + variant, runs.of.rate);
  };
  const std::vector<Sample> rates = on_twenty(many, published_lb_ebt);
  const std::vector<Sample> own = on_twenty(many, own_lb_ebt);
  const auto losses_text = [](const std::vector<Sample>& all) {
    return fmt::format("{} with 50%, and {} with 75%", change_text(all[1] / all[0]),
                       change_text(all[2] / all[0]));
  };
  const Sample with_few = on_twenty(few, published_lb_ebt)[0] / rates[0];
  Evidence evidence{
      .claims =
          {{"figure 11", "The rate is 21% lower with 50% remote events than with 25%, and 30% lower with 75%.",
            fmt::format("On 20 threads with {} LPs it is {}.", many_lps, losses_text(rates)) +
                beside_own_variant(losses_text(own)),
            "each is within 10 percentage points of the paper's",
            all_hold({is_near_share(rates[1] / rates[0], 0.79), is_near_share(rates[2] / rates[0], 0.70)})},
           {"figure 12", "The rate is 23% lower with 40,000 LPs than with 396,900.",
            fmt::format("On 20 threads it is {} with {} LPs than with {}.", change_text(with_few), few_lps,
                        many_lps) +
                beside_own_variant(change_text(on_twenty(few, own_lb_ebt)[0] / own[0])),
            within_ten_points, is_near_share(with_few, 0.77)}},
      .notes = {
          "The loss from remote events depends on the cost of a message relative to that of an event. The "
          "paper does not give it, so this experiment uses Weft's own costs.",
          "Fewer LPs mean more rollbacks, but also fewer cache misses. A prediction charges the same for "
          "an event at both sizes, and so shows only the loss. Both sizes have the same number of events, "
          "so that start-up and shut-down affect them equally."}};
  for (const auto& [remote, percent] : {std::pair{"0.25", 25}, {"0.5", 50}, {"0.75", 75}}) {
    LineChart panel{labelled(fmt::format("Event rate with {}% remote events", percent), many.study.predicted),
                    "Worker threads", many.of.rate.unit};
    for (const Readings* runs : {&few, &many}) add_to_panel(panel, *runs, remote);
    evidence.charts.push_back(as_figure(12, std::move(panel)));
  }
  return evidence;
}

}  // namespace weft::detail
