// Why a mode was chosen, and how that is put into words.
#pragma once

#include <cstdint>
#include <string>

#include "cost_model.hpp"
#include "option.hpp"

namespace weft::detail {

enum class Cause : std::uint8_t {
  // Reasons for using one worker.
  one_core,
  one_lp,
  measuring,
  short_runs,
  few_events,
  waiting,
  uneven_lps,
  rollbacks,
  expensive_states,
  crossing,
  light_events,
  busy_machine,
  no_threads,
  no_lookahead,
  // Reasons for using several workers.
  long_init,
  more_workers,
  fewer_workers,
  lookahead,
  speculation,
  history_needed,
  wandering_load,
  neighbours,
  traffic,
  caller_delivers,
  caller_works,
  imbalance,
};

struct Reason {
  Cause cause;
  /// For one worker, the speed of the failed parallel mode relative to that worker's. For several workers,
  /// their speed relative to the previous mode's. 0 if nothing was measured.
  double ratio = 0;
  double crossing = 0;  ///< For one worker: the share of that mode's events that cross between workers.
};

/// The largest part of a parallel mode's overhead.
Reason diagnose(const TimePerEvent& parallel, const PlacementQuality& placement, const CostModel& model);

/// The reason why `to` is better than `from`.
Cause cause_of_change(const TuningOption& from, const TuningOption& to);

std::string in_words(const Reason& reason, const ExecutionMode& mode);

}  // namespace weft::detail
