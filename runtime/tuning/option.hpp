// The options that the tuner chooses between, the estimates that it uses, and its budgets. Times are in
// nanoseconds.
#pragma once

#include "../placement/placement_quality.hpp"
#include "execution_mode.hpp"

namespace weft::detail {

struct TuningOption {
  ExecutionMode mode;
  LpLayout layout = LpLayout::consecutive;

  friend bool operator==(const TuningOption&, const TuningOption&) = default;
};

/// The choices that the settings leave to the tuner.
struct SearchSpace {
  WorkerId most_workers = 1;
  bool chooses_workers = false;
  bool chooses_history = false;
  bool caller_may_work = false;  ///< Whether the calling thread may be one of several workers.
  bool moves_lps = false;
  bool may_speculate = true;
};

/// The state of the run at the end of a reading.
struct RunEstimate {
  double pending = 0;  ///< The number of pending events.
  double events_left = 0;
  double run_length = 0;   ///< The wall time of the current run so far.
  double state_bytes = 0;  ///< See `Workload`.
  double heap_bytes = 0;
  double small_copy = 0;
  double cold_events = 0;  ///< How many events at the start are likely to be slower than the rest.
  /// The longest lookahead that workers without a history could rely on. 0 means that they must keep a history.
  Time lookahead = 0;
  double snapshot_cost = 0;  ///< The time for the replay snapshot that such workers need.
  WorkerId contended_workers = 0;
};

/// The share of the time that trials may lose. It is half of the 3% by which the default may be slower than one
/// thread. The rest is for measuring and planning.
inline constexpr double trial_budget = 0.015;
/// Predictions are often out by a quarter, so only this part of a gain may be put at risk.
inline constexpr double risked_share = 1.0 / 3;
/// A smaller gain could not be distinguished from noise.
inline constexpr double least_gain = 0.03;
/// The cost of starting the first threads. Most of it is for touching their memory.
inline constexpr double cost_of_first_threads = 1.5e6;

}  // namespace weft::detail
