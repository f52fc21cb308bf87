// The experiments of the LB-EBT paper: PHOLD with 16 events for each LP, on up to 20 threads.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "../html/text.hpp"
#include "laboratory.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr double tolerated_points = 0.1;  // Between a share of the paper's and the one found.

// Smaller and shorter than the paper's, which commits 257 million events in each run.
std::string lb_ebt_workload(const Laboratory& laboratory) {
  return fmt::format("--lps {} --end 2", laboratory.scaled(20'000, 200));
}

// LB-EBT's series, and then FA-GVT's.
Drawing draw_against_fa(const Readings& lb_ebt, const Readings& fa, const Quantity& quantity) {
  LineChart chart = lb_ebt.chart(quantity);
  chart.series.front().name = "LB-EBT";
  for (ChartSeries& series : fa.chart(quantity).series) {
    series.name = fmt::format("FA-GVT, {} ms", series.name);
    chart.series.push_back(std::move(series));
  }
  return draw(chart);
}

Evidence vary_fanout(Laboratory& laboratory) {
  constexpr std::array fanouts{1, 2, 3, 4, 8, 19};
  const Readings runs(laboratory.sweep(lb_ebt_workload(laboratory) +
                                       " --gvt lb-ebt --bulk 256 --threads 8,20 --fanout 1,2,3,4,8,19"));
  const std::vector<double> times = runs.along("--threads 20", runs.of.round_time);
  const auto shortest = std::ranges::min_element(times);
  const int best = fanouts.at(shortest - times.begin());
  const double narrow = runs.at("--threads 20 --fanout 2", runs.of.messages_per_round);
  const double wide = runs.at("--threads 20 --fanout 19", runs.of.messages_per_round);
  return {
      .claims = {{"A GVT round is shortest with a fan-out of 2 or 3.",
                  fmt::format("On 20 threads it is shortest with a fan-out of {}: {} µs, against {} µs with 2.",
                              best, figure_text(*shortest), figure_text(times[1])),
                  "the shortest round on 20 threads has a fan-out of 2 or 3", best == 2 || best == 3},
                 {"A wide tree takes more messages for a round, since more leaves are told to end their bulk.",
                  fmt::format("On 20 threads a round takes {} messages with a fan-out of 2, and {} with 19.",
                              figure_text(narrow), figure_text(wide)),
                  "the widest tree takes over 10% more", wide > 1.1 * narrow}},
      .notes = {"A worker looks at its inbox at every step, where the paper's does so at the end of a bulk. "
                "Each level of the tree thus costs a step, and a root's children cost little."},
      .drawings = {draw(runs.chart(runs.of.round_time, "fanout")),
                   draw(runs.chart(runs.of.messages_per_round, "fanout"))}};
}

Evidence vary_bulk(Laboratory& laboratory) {
  const Readings runs(
      laboratory.sweep(lb_ebt_workload(laboratory) + " --gvt lb-ebt --threads 8,20 --bulk 128,256,512,1024"));
  const Quantity indices{"Bulk indices in a report", "Mean number",
                         [](const Result& run, const StudyPoint&) { return run.gvt.indices_per_report; }};
  const std::vector<double> times = runs.along("--threads 20", runs.of.round_time);
  const auto [slowest, fastest] = std::ranges::minmax(runs.along("--threads 20", runs.of.rate));
  const double most_indices = std::ranges::max(runs.along("", indices));
  return {
      .claims = {{"A round takes longer with a larger bulk, but less than in proportion.",
                  fmt::format("On 20 threads it takes {} µs with 128 events, and {} µs with 1,024.",
                              figure_text(times.front()), figure_text(times.back())),
                  "eight times the bulk makes it between 1.1 and 8 times as long",
                  times.back() > 1.1 * times.front() && times.back() < 8 * times.front()},
                 {"The size of a bulk has little effect on the event rate.",
                  fmt::format("On 20 threads the worst rate is {} than the best.",
                              change_text(slowest / fastest)),
                  "they are within 15%", slowest >= 0.85 * fastest},
                 {"A report carries fewer than 4 bulk indices.",
                  fmt::format("The highest mean of any setting is {}.", figure_text(most_indices)),
                  "every mean is below 4; Weft keeps the mean, and the paper the maximum", most_indices < 4}},
      .notes = {"In the paper a GVT message waits for the end of its receiver's bulk. In Weft it waits only "
                "for the receiver's next step."},
      .drawings = {draw(runs.chart(runs.of.round_time, "bulk")), draw(runs.chart(runs.of.rate, "bulk")),
                   draw(runs.chart(indices, "bulk"))}};
}

Evidence vary_remote_share(Laboratory& laboratory) {
  const Readings runs(laboratory.sweep(
      lb_ebt_workload(laboratory) + " --gvt lb-ebt --bulk 256 --remote 0.25,0.5,0.75 --threads 2,4,8,12,20"));
  const double speedup = runs.at("--threads 20 --remote 0.25", runs.of.speedup);
  const std::vector<double> rates = runs.along("--threads 20", runs.of.rate);
  return {.claims = {{"With 25% remote events, 20 threads give a speed-up of about 16.",
                      fmt::format("The speed-up over the sequential run is {}.", figure_text(speedup)),
                      "it is at least 85% of 16", speedup >= 0.85 * 16},
                     {"The rate is 21% lower with 50% remote events, and 30% lower with 75%.",
                      fmt::format("On 20 threads it is {}, and {}.", change_text(rates[1] / rates[0]),
                                  change_text(rates[2] / rates[0])),
                      "each is within 10 percentage points of the paper's",
                      is_within(rates[1] / rates[0], 0.79, tolerated_points) &&
                          is_within(rates[2] / rates[0], 0.70, tolerated_points)}},
          .notes = {"The paper's model has 396,900 LPs, so a rollback is rarer there than here."},
          .drawings = {draw(runs.chart(runs.of.rate)), draw(speedup_chart(runs.study))}};
}

Evidence vary_lp_count(Laboratory& laboratory) {
  constexpr std::uint64_t bytes_per_lp = 8192;  // Its 16 events, with room to spare.
  const auto fitting = static_cast<unsigned>(
      std::clamp<std::uint64_t>(laboratory.machine().memory_bytes / bytes_per_lp, 80'000, 396'900));
  const unsigned few = laboratory.scaled(40'000, 100);
  const unsigned many = laboratory.scaled(fitting, 1000);
  const Readings runs(
      laboratory.sweep(fmt::format("--lps {},{} --end 0.5 --gvt lb-ebt --bulk 256 --threads 20", few, many)));
  const std::vector<double> rates = runs.along("", runs.of.rate);
  return {.claims = {{"The rate is 23% lower with 40,000 LPs than with 396,900.",
                      fmt::format("On 20 threads it is {} with {} LPs than with {}.",
                                  change_text(rates[0] / rates[1]), figure_text(few), figure_text(many)),
                      "it is within 10 percentage points of that",
                      is_within(rates[0] / rates[1], 0.77, tolerated_points)}},
          .notes = {"Fewer LPs mean more rollbacks, but also fewer cache misses, which make an event cheaper."},
          .drawings = {draw(runs.chart(runs.of.rate)), draw(runs.chart(runs.of.rollbacks))}};
}

Evidence run_on_one_thread(Laboratory& laboratory) {
  const Readings runs(laboratory.sweep(lb_ebt_workload(laboratory) + " --gvt lb-ebt --bulk 256 --threads 1"));
  const double speedup = runs.at("", runs.of.speedup);
  return {.claims = {{"On one thread the rate is 40% lower than that of a sequential simulator.",
                      fmt::format("It is {}.", change_text(speedup)),
                      "it is within 10 percentage points of that", is_within(speedup, 0.6, tolerated_points)}},
          .drawings = {draw(StudyPlot(runs.study).chart_with_sequential(runs.of.rate))}};
}

Evidence compare_with_fa(Laboratory& laboratory) {
  const std::string common = lb_ebt_workload(laboratory) + " --threads 2,4,8,12,20";
  const Readings lb_ebt(laboratory.sweep(common + " --gvt lb-ebt --bulk 256"));
  const Readings fa(
      laboratory.sweep(fmt::format("{} --gvt fa --gvt-period 100,{}", common, Config().gvt_period_ms)));
  const auto relative = [&](const std::string& threads, const Quantity& quantity) {
    return ratio_of(lb_ebt.at(threads, quantity), fa.at(threads + " --gvt-period 100", quantity));
  };
  const double few = relative("--threads 4", fa.of.rate);
  const double many = relative("--threads 20", fa.of.rate);
  const double rollbacks = relative("--threads 20", fa.of.rollbacks);
  return {.claims = {{"LB-EBT is a little slower than FA-GVT below ten threads, and faster with more.",
                      fmt::format("Its rate is {} on 4 threads, and {} on 20.", change_text(few),
                                  change_text(many)),
                      "it is lower on 4 threads and higher on 20, with FA-GVT at the paper's 0.1 s",
                      few < 1 && many > 1},
                     {"With many threads LB-EBT has fewer rollbacks than FA-GVT.",
                      fmt::format("On 20 threads their number is {}.", change_text(rollbacks)),
                      "it is over 10% lower", rollbacks < 0.9}},
          .notes =
              {"The paper puts FA-GVT's losses down to waiting for its critical section. In Weft a worker that "
               "finds it taken goes back to its events. A worker that is short of history starts a round at "
               "once, so the period of 0.1 s is only an upper bound."},
          .drawings = {draw_against_fa(lb_ebt, fa, fa.of.rate), draw_against_fa(lb_ebt, fa, fa.of.rollbacks)}};
}

Evidence measure_accuracy(Laboratory& laboratory) {
  const std::string common = fmt::format("--lps {} --end 10 --work 4000 --remote 0 --throttle none --threads 2",
                                         laboratory.scaled(1000, 8));
  const Readings lb_ebt(laboratory.sweep(common + " --gvt lb-ebt --bulk 256"));
  const Readings fa(
      laboratory.sweep(fmt::format("{} --gvt fa --gvt-period 100,{}", common, Config().gvt_period_ms)));
  const Quantity accuracy{"Accuracy", "%",
                          [](const Result& run, const StudyPoint&) { return 100 * run.gvt.accuracy; }, true};
  const auto row = [&](const std::string& name, const Readings& runs, const std::string& options) {
    return TableRow{name, figure_text(runs.at(options, accuracy)),
                    figure_text(runs.at(options, runs.of.lag_time)),
                    figure_text(runs.at(options, runs.of.lag_events))};
  };
  const double ours = lb_ebt.at("", accuracy);
  const std::vector<double> theirs = fa.along("", accuracy);
  return {
      .claims = {{"LB-EBT's GVT is 95.9% of the true one on average, and FA-GVT's 65.8%.",
                  fmt::format("LB-EBT's is {}%. FA-GVT's is {}% at the paper's period, and {}% at Weft's.",
                              figure_text(ours), figure_text(theirs[0]), figure_text(theirs[1])),
                  "LB-EBT's is over 90%, and 10 points above FA-GVT's at the paper's period",
                  ours > 90 && ours > theirs[0] + 10}},
      .notes =
          {"As in the paper no event is remote, so nothing is rolled back. The run lasts a few of the "
           "paper's periods. Any longer run brings every accuracy nearer to 100%; the lags do not change."},
      .tables = {{{"Algorithm", "Accuracy (%)", "Lag in time", "Lag in events"},
                  row("LB-EBT, bulk 256", lb_ebt, ""),
                  row("FA-GVT, 0.1 s", fa, "--gvt-period 100"),
                  row("FA-GVT, Weft's period", fa, fmt::format("--gvt-period {}", Config().gvt_period_ms))}}};
}

}  // namespace

Preset lb_ebt_preset() {
  return {"lb-ebt",
          "LB-EBT's fan-out, bulk size, remote share, LP count and accuracy, against FA-GVT",
          "the LB-EBT paper",
          {{"Fan-out", vary_fanout},
           {"Bulk size", vary_bulk},
           {"Remote share", vary_remote_share},
           {"LP count", vary_lp_count},
           {"One thread", run_on_one_thread},
           {"Against FA-GVT", compare_with_fa},
           {"Accuracy", measure_accuracy}}};
}

}  // namespace weft::detail
