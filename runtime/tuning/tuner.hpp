// Chooses the execution mode and the layout of a simulation. It works only from readings, and has no clock or
// thread of its own.
//
// From time to time it pauses the workers and makes a plan. The plan is the option that would finish the run
// soonest, including the cost of the change. Every change starts as a trial. If the new option is slower than
// the previous one, the tuner corrects its predictions and plans again at once.
#pragma once

#include <optional>
#include <utility>

#include "planner.hpp"

namespace weft::detail {

class Tuner {
 public:
  Tuner(const SearchSpace& search_space, const Costs& costs, LpId lps, const ExecutionMode& first);
  Tuner(const Tuner&) = delete;
  Tuner& operator=(const Tuner&) = delete;
  ~Tuner() = default;

  enum class Request : std::uint8_t {
    none,
    plan_soon,  ///< Plan when there are fresh samples.
    plan_now,   ///< The current option has fallen behind.
    rebalance,  ///< Make a plan that only moves the cuts.
  };
  /// Adds a reading of the current option.
  Request observe(const Reading& reading, const RunEstimate& estimate);
  /// Whether there are enough measurements for a plan.
  [[nodiscard]] bool can_plan() const {
    return monitor_.is_measured() || (!has_planned_ && !monitor_.is_cold());
  }

  struct Plan {
    TuningOption option;
    bool moves_lps = false;
    double time_for_ordering = 0;  ///< How much time is worth spending on ordering the LPs by traffic.
    /// If that order is at most this many events away, waiting for it is better than moving LPs twice.
    double events_to_wait = 0;
  };
  /// Makes a plan, but does not apply it. The workers are stopped, and `present` is the quality of their
  /// placement.
  Plan plan(const PlacementQuality& present, const Propose& propose, const RunEstimate& estimate);
  /// Notes that `option` is used from now on, whether it was planned or not. If it equals the current option,
  /// only LPs have moved.
  void change_to(const TuningOption& option);
  /// Notes that the workers were stopped for `pause`, of which `for_ordering` was spent ordering the LPs by
  /// traffic.
  void note_pause(double pause, double for_ordering);
  /// Notes that the system refuses threads for more than `workers` workers.
  void limit_workers(WorkerId workers) { search_space_.most_workers = workers; }

  [[nodiscard]] const SearchSpace& search_space() const { return search_space_; }
  [[nodiscard]] const TuningOption& option() const { return option_; }
  [[nodiscard]] const Monitor& monitor() const { return monitor_; }
  /// Why the current option was chosen, if that has changed since the last call.
  std::optional<Reason> take_reason() { return std::exchange(reason_, std::nullopt); }
  /// Whether the model has changed so much since the last call that earlier results may no longer apply.
  bool take_new_phase() { return std::exchange(has_new_phase_, false); }

 private:
  [[nodiscard]] double cost_of_rebalancing() const;
  void detect_new_phase();
  bool has_load_moved();
  std::optional<Plan> interleave(const PlacementQuality& present, const Propose& propose,
                                 const RunEstimate& estimate);
  Plan rebalance(const PlacementQuality& present, const Propose& propose);
  Plan choose(const PlacementQuality& present, const Propose& propose, const RunEstimate& estimate);
  [[nodiscard]] double gain_from(const Candidate& candidate, const Candidate& stay,
                                 const RunEstimate& estimate) const;
  [[nodiscard]] double time_for_ordering(const std::vector<Candidate>& candidates, const Candidate& stay,
                                         const RunEstimate& estimate) const;
  [[nodiscard]] double lead_to_come(const Candidate& stay, const RunEstimate& estimate) const;
  void explain_staying_alone(const std::vector<Candidate>& candidates);

  // One kind of pause. It is requested once the time that it might save is `wait_factor` times its cost.
  struct Pause {
    double cost;
    double wait_factor;
  };

  SearchSpace search_space_;
  TuningOption option_;
  Monitor monitor_;
  Planner planner_;

  Request request_ = Request::none;
  Pause planning_;
  Pause rebalancing_;
  double changing_ = 0;            // The duration of the last pause that changed the option.
  double last_imbalance_ = never;  // At the last rebalancing.
  bool had_idle_worker_ = false;   // At the last rebalancing, if that moved LPs.
  // Above 1 if the load moves among the LPs. It is then the imbalance of any layout that is not interleaved.
  double moving_imbalance_ = 1;
  double interleaved_at_ = 0;  // When that was found.
  double planned_ = 0;         // When it last considered every option.
  double regret_ = 0;  // The time that the best conceivable option would have saved since the last plan.
  double spent_ = 0;   // The time spent on failed trials and on ordering.
  bool has_planned_ = false;
  bool has_changed_ = false;  // During the current pause.
  bool has_new_phase_ = false;
  Workload phase_;  // The workload when the model's current phase began.

  std::optional<Reason> reason_;
  Cause cause_of_trial_ = Cause::more_workers;
  // Whether a reason against parallel modes is known, other than the length of the run.
  bool has_found_obstacle_ = false;
};

}  // namespace weft::detail
