// Predicts the time per event in any execution mode, from measurements of the model and the costs of the
// machine. It only has to rank the modes roughly, because the tuner measures the mode that it chooses, and
// corrects the predictions.
#pragma once

#include <weft/api/virtual_machine.hpp>
#include "../placement/placement_quality.hpp"
#include "execution_mode.hpp"

namespace weft::detail {

/// The costs of real threads, as measured on two cores. An event's trip through another core's cache is part of
/// `message`.
inline constexpr Costs real_costs{.save = 6, .message = 8};

/// What is known of the model, however it runs. Times are in nanoseconds.
struct Workload {
  double event = 0;            ///< The time per event on a single worker.
  double delivering = 0;       ///< The calling thread's time for delivering records, per event.
  double pending = 0;          ///< The number of pending events.
  double events_per_time = 0;  ///< Events per unit of simulated time. 0 while that time stands still.
  double lps = 1;
  /// The bytes of all LPs together, if their states are saved periodically. Otherwise 0.
  double state_bytes = 0;
  double heap_bytes = 0;  ///< The part of `state_bytes` that is in containers.
  double small_copy = 0;  ///< The mean time for copying the other states with containers, at every event.
};

/// The time of all workers together, for one committed event.
struct TimePerEvent {
  double handling = 0;  ///< The time that a single worker would need too.
  double messages = 0;  ///< Passing events between workers.
  double steps = 0;     ///< The fixed costs of batches, and of keeping a history.
  double saving = 0;    ///< Copying and restoring states that are saved periodically.
  double undoing = 0;
  double waiting = 0;    ///< Waiting for events from other workers, or for their clocks.
  double imbalance = 0;  ///< Waiting for the busiest worker.

  [[nodiscard]] double overhead() const { return messages + steps + saving + undoing + waiting + imbalance; }
};

class CostModel {
 public:
  CostModel(const Costs& costs, const Workload& workload) : costs_(costs), workload_(workload) {}

  [[nodiscard]] TimePerEvent predict(const ExecutionMode& mode, const PlacementQuality& placement) const;
  /// The part of the overhead that is neither waiting, nor spent on rollbacks or on copies, if the workers
  /// handle `batch` events at a time.
  [[nodiscard]] double busy_overhead(const ExecutionMode& mode, const PlacementQuality& placement,
                                     double batch) const;
  /// The wall time per event, if the workers together spend `overhead` on each event in addition to handling
  /// it.
  [[nodiscard]] double wall_time(const ExecutionMode& mode, double overhead) const;
  /// The extra cost of an event that goes to another worker, relative to the time for handling it. Its target
  /// LP handles `target_share` of all events.
  [[nodiscard]] double crossing_cost(Time delay, double target_share) const;
  /// Whether the pending events are too few to keep even two workers busy.
  [[nodiscard]] bool has_few_events() const;

  /// The wall time for giving the share `moved` of the pending events to other workers.
  [[nodiscard]] double moving(double moved) const;
  /// The time of all workers together for copying every state: for the first time, or any later time.
  [[nodiscard]] double first_copies() const;
  [[nodiscard]] double later_copies() const;

 private:
  [[nodiscard]] TimePerEvent within(double window, WorkerId workers, const PlacementQuality& placement) const;
  [[nodiscard]] double busy_workers(WorkerId workers) const;
  void add_speculation(TimePerEvent& time, double window, double stragglers, double restoring,
                       WorkerId workers) const;
  void add_idling(TimePerEvent& time, WorkerId workers, const PlacementQuality& placement) const;

  const Costs& costs_;
  const Workload& workload_;
};

}  // namespace weft::detail
