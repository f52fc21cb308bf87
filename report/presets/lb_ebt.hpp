// The experiments of the LB-EBT paper: PHOLD with 16 events for each LP, on up to 20 threads.
#pragma once

#include <string>

#include "preset_runner.hpp"

namespace weft::detail {

/// The paper does not give the cost of an event. But adding 128 events to a bulk lengthens its round by 10 ms.
/// That implies 80 µs per event if a round waits for one bulk, and 10 µs if it waits for one at each of its
/// eight hops.
inline constexpr Costs lb_ebt_slow_costs{.event = 80'000};
inline constexpr Costs lb_ebt_quick_costs{.event = 10'000};

/// The workload for runs at Weft's own costs. It is smaller and shorter than the paper's, which commits 257
/// million events in a run.
std::string lb_ebt_workload(const PresetRunner& runner, unsigned end = 2);
/// The workload for runs at the paper's costs. Like the paper, it uses no throttle.
std::string lb_ebt_slow_workload(const PresetRunner& runner);

// What a round costs: figures 4 to 8.
Evidence vary_fanout(PresetRunner& runner);
Evidence vary_bulk(PresetRunner& runner);

// Against FA-GVT: figures 9 and 10.
Evidence compare_with_fa_slowly(PresetRunner& runner);
Evidence compare_with_fa(PresetRunner& runner);

// Event rates: figures 11 and 12.
Evidence measure_speedup(PresetRunner& runner);
Evidence vary_remote_share(PresetRunner& runner);
Evidence vary_bulk_for_rate(PresetRunner& runner);
Evidence run_on_one_thread(PresetRunner& runner);
Evidence vary_lp_count(PresetRunner& runner);

// Accuracy: figures 13 and 14.
Evidence measure_accuracy(PresetRunner& runner);
Evidence vary_bulk_for_accuracy(PresetRunner& runner);

}  // namespace weft::detail
