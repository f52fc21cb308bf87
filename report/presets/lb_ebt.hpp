// The experiments of the LB-EBT paper: PHOLD with 16 events for each LP, on up to 20 threads. The claims are
// judged on the algorithms as published, and Weft's own variants are shown beside them.
#pragma once

#include <string>

#include "preset_runner.hpp"

namespace weft::detail {

/// The paper does not give the cost of an event. But adding 128 events to a bulk lengthens its round by 10 ms.
/// That implies 80 µs per event if a round waits for one bulk, and 10 µs if it waits for one at each of its
/// eight hops.
inline constexpr Costs lb_ebt_slow_costs{.event = 80'000};
inline constexpr Costs lb_ebt_quick_costs{.event = 10'000};

/// The paper's smallest and largest models.
inline constexpr unsigned lb_ebt_fewest_lps = 40'000;
inline constexpr unsigned lb_ebt_most_lps = 396'900;

/// The number of LPs: that of the largest model with `--full`, and otherwise that of the smallest.
unsigned lb_ebt_lps(const PresetRunner& runner);
/// The options for a model of that size. Like the paper, it uses no throttle.
std::string lb_ebt_workload(const PresetRunner& runner, const std::string& end);
/// Returns `size`, a bulk size from the paper. If the preset's scale is below 1, it is reduced as the runs are.
unsigned lb_ebt_bulk(const PresetRunner& runner, unsigned size);

/// The sentence that ends a claim's `found`, with `figures` for Weft's own variant.
std::string beside_own_variant(const std::string& figures);
/// Puts the number of the paper's figure before the chart's title.
LineChart as_figure(int number, LineChart chart);

// What a round costs: figures 4 to 8.
Evidence vary_fanout(PresetRunner& runner);
Evidence vary_bulk(PresetRunner& runner);

// Against FA-GVT: figures 9 and 10.
Evidence compare_with_fa_slowly(PresetRunner& runner);
Evidence compare_with_fa(PresetRunner& runner);

// Event rates: figures 11 and 12.
Evidence measure_speedup(PresetRunner& runner);
Evidence vary_bulk_for_rate(PresetRunner& runner);
Evidence run_on_one_thread(PresetRunner& runner);
Evidence vary_remote_share_and_lps(PresetRunner& runner);

// Accuracy: figures 13 and 14.
Evidence measure_accuracy(PresetRunner& runner);
Evidence vary_bulk_for_accuracy(PresetRunner& runner);

}  // namespace weft::detail
