// Compares LB-EBT's event rate and rollbacks with those of FA-GVT.
#include <fmt/format.h>

#include <utility>

#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

constexpr const char* both_algorithms = " --threads 4,20 --bulk 256 --gvt lb-ebt,fa";

// `setting` is the start of a sentence.
Evidence judge_against_fa(const Readings& runs, const std::string& setting, std::string note) {
  const std::vector<Sample> few = runs.along("--threads 4", runs.of.rate);
  const std::vector<Sample> many = runs.along("--threads 20", runs.of.rate);
  const std::vector<Sample> rollbacks = runs.along("--threads 20", runs.of.rollbacks);
  return {.claims = {{"LB-EBT is a little slower than FA-GVT below ten threads.",
                      fmt::format("{} its rate on 4 threads is {}.", setting, contrast_text(few[0], few[1])),
                      "its rate is lower", exceeds(few[1], few[0])},
                     {"LB-EBT is faster than FA-GVT with many threads.",
                      fmt::format("{} its rate on 20 threads is {}.", setting, contrast_text(many[0], many[1])),
                      "its rate is higher", exceeds(many[0], many[1])},
                     {"With many threads LB-EBT has fewer rollbacks than FA-GVT.",
                      fmt::format("{} its rollbacks per 1,000 events on 20 threads are {}.", setting,
                                  contrast_text(rollbacks[0], rollbacks[1])),
                      "it has fewer rollbacks", exceeds(rollbacks[1], rollbacks[0])}},
          .notes = {std::move(note),
                    "The paper attributes FA-GVT's losses to waiting for its critical section. In Weft, a "
                    "worker that finds the critical section occupied goes back to handling events."},
          .drawings = {draw(runs.chart(runs.of.rate)), draw(runs.chart(runs.of.rollbacks))}};
}

}  // namespace

Evidence compare_with_fa_slowly(PresetRunner& runner) {
  const Readings runs(
      runner.predict(lb_ebt_slow_workload(runner) + both_algorithms + " --gvt-period 100", lb_ebt_slow_costs));
  return judge_against_fa(runs, "With events of 80 µs",
                          "FA-GVT has the paper's period of 0.1 s. Compared with such slow events, both "
                          "algorithms cost almost nothing in Weft.");
}

Evidence compare_with_fa(PresetRunner& runner) {
  const Readings runs(runner.sweep(lb_ebt_workload(runner) + both_algorithms + " --gvt-period 0.05"));
  return judge_against_fa(
      runs, "At Weft's costs",
      "FA-GVT's period is 50 µs, in which Weft handles about as many events as the paper's simulator does in "
      "0.1 s. With a period of 0.1 s, the run would end before its first round.");
}

}  // namespace weft::detail
