// Tracks the readings of the current tuning option. It estimates the workload from them, and detects when the
// option is too slow or its workers' loads become uneven.
#pragma once

#include <optional>
#include <vector>

#include "cost_model.hpp"
#include "drift.hpp"
#include "option.hpp"

namespace weft::detail {

/// All speeds here are relative to that of a single worker, so they do not change with the speed of the cores.
class Monitor {
 public:
  Monitor(const SearchSpace& search_space, const Costs& costs, LpId lps, const ExecutionMode& first)
      : search_space_(search_space), costs_(costs), workload_{.lps = static_cast<double>(lps)}, mode_(first) {}

  enum class Finding : std::uint8_t { none, uneven, behind };
  /// Adds a reading. The finding is `uneven` once an imbalance has wasted as much time as
  /// `cost_of_rebalancing`.
  Finding observe(const Reading& reading, const RunEstimate& estimate, double cost_of_rebalancing);
  /// Notes that a plan has responded to the last finding. `placement` is the current one.
  void note_plan(const PlacementQuality& placement);
  /// Notes that LPs have moved, while the option stayed the same.
  void note_move();
  /// Notes a change of option. An option with several threads is on trial until it has beaten the previous one.
  void note_change(const ExecutionMode& mode);
  void note_pause(double pause);

  /// The time of all readings and pauses.
  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] double reading_length() const;
  /// Whether there are enough recent readings to base a decision on.
  [[nodiscard]] bool is_measured() const;
  /// Whether the run is still in its first, slow events. Only the latest reading then counts.
  [[nodiscard]] bool is_cold() const { return is_cold_; }
  [[nodiscard]] const Reading& recent() const { return recent_; }
  [[nodiscard]] double speed() const { return model().wall_time({}, 0) / recent_.cost(); }
  /// Each worker's time for its LPs. If the loads are uneven, it covers only the period in which they were.
  /// Empty unless a parallel mode has been measured.
  [[nodiscard]] std::vector<double> loads() const;
  /// Whether the workers have been uneven nearly all the time since LPs last moved.
  [[nodiscard]] bool has_stayed_uneven() const { return has_stayed_uneven_; }
  [[nodiscard]] const Workload& workload() const { return workload_; }
  [[nodiscard]] CostModel model() const { return {costs_, workload_}; }

  [[nodiscard]] bool is_on_trial() const { return speed_before_.has_value(); }
  /// If the trial has succeeded, ends it and returns the option's speed relative to the previous option's.
  std::optional<double> take_win();
  /// The time that the current option has lost, compared with a single worker or, during a trial, with the
  /// previous option.
  [[nodiscard]] double loss() const { return std::max({0.0, is_on_trial() ? trial_loss_ : 0, -lead_}); }
  /// The wall time that has gone into first copies of states. It is lost when speculation ends.
  [[nodiscard]] double invested() const { return invested_; }
  /// The wall time for copying every state again.
  [[nodiscard]] double time_to_copy_all() const;
  /// About how long the whole simulation would take without tuning.
  [[nodiscard]] double whole_time(const RunEstimate& estimate) const;
  /// How much time an option may lose before it is abandoned.
  [[nodiscard]] double tolerance(const RunEstimate& estimate) const;

 private:
  void update_workload(const RunEstimate& estimate);
  [[nodiscard]] bool is_worth_warming(const RunEstimate& estimate) const;
  [[nodiscard]] bool is_uneven(const Reading& reading, const RunEstimate& estimate, double threshold);
  [[nodiscard]] bool is_behind(const Reading& reading, const RunEstimate& estimate);

  const SearchSpace& search_space_;
  Costs costs_;
  Workload workload_;
  ExecutionMode mode_;
  double now_ = 0;
  double warming_ = 0;  // The time that was attributed to page faults.
  double invested_ = 0;
  double lead_ = 0;       // The time gained over a single worker, since there last was only one.
  double inflation_ = 1;  // The predicted ratio of the workers' useful time to that of a single worker.
  bool has_planned_ = false;
  bool is_cold_ = true;

  // Since the option last changed:
  double event_before_ = 0;             // A single worker's time per event at that change. 0 if unknown.
  double least_useful_ = never;         // The least useful time per event.
  std::optional<double> speed_before_;  // The previous option's speed. Set only during a trial.
  double trial_loss_ = 0;
  Drift behind_;

  // Since LPs last moved, or the option changed:
  double changed_ = 0;
  double settling_ends_ = 0;
  Reading since_move_;
  RecentReadings readings_;
  Reading recent_;               // The sum of `readings_`.
  std::vector<Drift> excesses_;  // For each worker, the excess of its load over the mean.
  std::vector<double> uneven_loads_;
  bool has_stayed_uneven_ = false;
};

}  // namespace weft::detail
