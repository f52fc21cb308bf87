#include "lb_ebt.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace weft::detail {

unsigned lb_ebt_lps(const PresetRunner& runner) {
  return runner.scaled(runner.is_full() ? lb_ebt_most_lps : lb_ebt_fewest_lps, 40);
}

std::string lb_ebt_workload(const PresetRunner& runner, const std::string& end) {
  return fmt::format("--lps {} --end {} --throttle none", lb_ebt_lps(runner), end);
}

unsigned lb_ebt_bulk(const PresetRunner& runner, unsigned size) {
  return std::max(1U, size * runner.scaled(128, 2) / 128);
}

std::string beside_own_variant(const std::string& figures) { return " Weft's own variant: " + figures + "."; }

LineChart as_figure(int number, LineChart chart) {
  chart.title = fmt::format("Figure {}: {}", number, chart.title);
  return chart;
}

Preset lb_ebt_preset() {
  return {"lb-ebt",
          "LB-EBT's fan-out, bulk size, remote share, LP count and accuracy, against FA-GVT",
          "the LB-EBT paper",
          {{"Fan-out", vary_fanout},
           {"Bulk size", vary_bulk},
           {"Against FA-GVT", compare_with_fa_slowly},
           {"Against FA-GVT at Weft's costs", compare_with_fa},
           {"Speed-up", measure_speedup},
           {"Bulk size and rate", vary_bulk_for_rate},
           {"One thread", run_on_one_thread},
           {"Remote share and LP count", vary_remote_share_and_lps},
           {"Accuracy", measure_accuracy},
           {"Bulk size and accuracy", vary_bulk_for_accuracy}},
          "Except where the LP count is varied, these runs have 40,000 LPs, and the paper's have 396,900. Add "
          "--full to run that many."};
}

}  // namespace weft::detail
