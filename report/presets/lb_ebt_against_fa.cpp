// Compares LB-EBT's event rate and rollbacks with those of FA-GVT.
#include <fmt/format.h>

#include <utility>

#include "lb_ebt.hpp"
#include "readings.hpp"

namespace weft::detail {
namespace {

std::string four_algorithms(const PresetRunner& runner, double period_ms) {
  return fmt::format(
      " --threads 4,8,12,16,20 --bulk {} --gvt-period {} --gvt lb-ebt-published,fa-published,lb-ebt,fa",
      lb_ebt_bulk(runner, 256), period_ms);
}

// `setting` is the start of a sentence.
Evidence judge_against_fa(const Readings& runs, const std::string& setting, std::string note) {
  const auto claim = [&](const char* source, const char* statement, const Quantity& quantity,
                         const char* subject, unsigned threads, bool is_higher) {
    const std::vector<Sample> all = runs.along(fmt::format("--threads {}", threads), quantity);
    return Claim{source, statement,
                 fmt::format("{} its {} on {} threads is {}.", setting, subject, threads,
                             contrast_text(all[0], all[1])) +
                     beside_own_variant(contrast_text(all[2], all[3])),
                 fmt::format("its {} is {}", subject, is_higher ? "higher" : "lower"),
                 is_higher ? exceeds(all[0], all[1]) : exceeds(all[1], all[0])};
  };
  const char* rollbacks = "number of rollbacks per 1,000 events";
  return {
      .claims = {claim("figure 9", "LB-EBT is a little slower than FA-GVT below ten threads.", runs.of.rate,
                       "rate", 4, false),
                 claim("figure 9", "LB-EBT is faster than FA-GVT with many threads.", runs.of.rate, "rate", 20,
                       true),
                 claim("figure 10", "Below ten threads LB-EBT has more rollbacks than FA-GVT.",
                       runs.of.rollbacks, rollbacks, 4, true),
                 claim("figure 10", "With many threads LB-EBT has fewer rollbacks than FA-GVT.",
                       runs.of.rollbacks, rollbacks, 20, false)},
      .notes = {std::move(note),
                "The paper attributes FA-GVT's losses to waiting for its critical section, and the published "
                "variant does wait. But each worker has a core here, so none is descheduled while it holds "
                "the section. The paper's 20 threads share 12 cores. The paper does not say when its FA-GVT "
                "reads the inbox; here it does so at every step."},
      .charts = {as_figure(9, runs.chart(runs.of.rate)), as_figure(10, runs.chart(runs.of.rollbacks))}};
}

}  // namespace

Evidence compare_with_fa_slowly(PresetRunner& runner) {
  const Readings runs(runner.predict(
      lb_ebt_workload(runner, "0.3") + four_algorithms(runner, runner.scaled(100, 1)), lb_ebt_slow_costs));
  return judge_against_fa(
      runs, "With events of 80 µs",
      "FA-GVT has the paper's period of 0.1 s. Compared with such slow events, the messages "
      "and the critical section cost almost nothing.");
}

Evidence compare_with_fa(PresetRunner& runner) {
  const Readings runs(runner.sweep(lb_ebt_workload(runner, "1") + four_algorithms(runner, 0.05)));
  return judge_against_fa(
      runs, "At Weft's costs",
      "FA-GVT's period is 50 µs, in which Weft handles about as many events as the paper's simulator does in "
      "0.1 s. With a period of 0.1 s, the run would end before its first round.");
}

}  // namespace weft::detail
