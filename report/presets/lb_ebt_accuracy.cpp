// How close LB-EBT's GVT is to the true GVT.
#include <fmt/format.h>

#include "../html/text.hpp"
#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

std::string accuracy_workload(const PresetRunner& runner) {
  return fmt::format("--lps {} --threads 4 --throttle none", runner.scaled(2000, 8));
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

}  // namespace

Evidence measure_accuracy(PresetRunner& runner) {
  const std::vector<std::string> ends{"0.5", "2", "8"};
  const std::string common =
      fmt::format("{} --end {} --bulk 1250 --gvt-period 100", accuracy_workload(runner), joined(ends, ","));
  const Readings runs(runner.predict(common + " --gvt lb-ebt,fa", lb_ebt_slow_costs));
  const Readings without_remote(runner.predict(common + " --gvt lb-ebt --remote 0", lb_ebt_slow_costs));
  std::vector<TableRow> rows{
      {"--end", "LB-EBT: accuracy (%)", "Lag in events", "FA-GVT: accuracy (%)", "Lag in events"}};
  std::vector<std::string> pairs;
  std::vector<Verdict> gaps;
  std::vector<Sample> lags;
  for (const std::string& end : ends) {
    const Sample ours = paper_accuracy(runs, without_remote, end, "lb-ebt");
    const Sample theirs = paper_accuracy(runs, without_remote, end, "fa");
    lags = runs.along("--end " + end, runs.of.lag_events);
    rows.push_back({end, spread_text(ours), spread_text(lags[0]), spread_text(theirs), spread_text(lags[1])});
    pairs.push_back(fmt::format("{}% and {}%", figure_text(ours.median()), figure_text(theirs.median())));
    gaps.push_back(is_above(ours - theirs, 10));
  }
  return {
      .claims = {{"At about the same period LB-EBT's accuracy is 94% to 96%, and FA-GVT's 66%.",
                  fmt::format("For runs of increasing length, the two accuracies are {}.", joined(pairs, "; ")),
                  "LB-EBT's is 10 points higher at every run length", whatever_the("run length", gaps)},
                 {"At about the same period LB-EBT's GVT is nearer the true one than FA-GVT's.",
                  fmt::format("Its lag in events is {}.", contrast_text(lags[0], lags[1])),
                  "its lag is smaller in the longest run", exceeds(lags[1], lags[0])}},
      .notes = {"An event takes 80 µs, so a bulk of 1,250 lasts as long as FA-GVT's period of 0.1 s. The runs "
                "last about 3, 13 and 50 periods, with 25% remote events.",
                "As in the paper, accuracy is GVT divided by the true GVT of another run that has no remote "
                "events. So it reflects lost speed as well as lag, and it rises with the length of a run. The "
                "lag in events is measured against the exact GVT of the same run, and has neither property."},
      .tables = {rows}};
}

Evidence vary_bulk_for_accuracy(PresetRunner& runner) {
  const Readings runs(runner.predict_while_all_work(
      accuracy_workload(runner) + " --end 3 --gvt lb-ebt --bulk 1,2,4,16,64,256,1024", lb_ebt_slow_costs));
  const Quantity overhead{"GVT messages", "For each remote event", [](const Result& run, const StudyPoint&) {
                            return ratio_of(static_cast<double>(run.gvt_messages),
                                            static_cast<double>(run.remote_messages));
                          }};
  const Quantity accuracy{"Accuracy", "Of the exact GVT (%)",
                          [](const Result& run, const StudyPoint&) { return 100 * run.gvt.accuracy; }};
  const auto lag = [&](int bulk) { return runs.at(fmt::format("--bulk {}", bulk), runs.of.lag_events); };
  const Sample large_gain = lag(256) / lag(1024);
  const Sample small_gain = lag(1) / lag(4);
  const Sample fall = runs.at("--bulk 16", overhead) / runs.at("--bulk 1024", overhead);
  return {
      .claims = {{"A smaller bulk makes GVT more accurate, but only down to a limit.",
                  fmt::format("The lag in events is {} with bulks of 256 events than of 1,024, and {} with "
                              "bulks of 1 than of 4.",
                              change_text(large_gain), change_text(small_gain)),
                  "going from 1,024 to 256 more than halves the lag, and going from 4 to 1 does not",
                  all_hold({is_below(large_gain, 0.5), is_above(small_gain, 0.5)})},
                 {"The number of GVT messages per remote event is inversely proportional to the bulk size.",
                  fmt::format(
                      "Making the bulk 64 times as large, from 16 to 1,024 events, divides that number by {}.",
                      spread_text(fall)),
                  "the divisor is within a factor of 1.5 of 64", is_between(fall, 64 / 1.5, 64 * 1.5)}},
      .notes =
          {"An event takes 80 µs. The verdict is based on the lag, which unlike the accuracy does not depend "
           "on the length of the run. A run is cut off when its first worker finishes."},
      .drawings = {draw(runs.chart(accuracy)), draw(runs.chart(runs.of.lag_events)),
                   draw(runs.chart(overhead))}};
}

}  // namespace weft::detail
