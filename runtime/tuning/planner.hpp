// Lists the available options, and predicts each one's time per event and the cost of changing to it. The
// predictions come from the cost model, and are corrected by the results of earlier trials.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "monitor.hpp"
#include "reasons.hpp"

namespace weft::detail {

/// Returns the quality of an option's placement, or nothing if the option has no placement.
using Propose = std::function<std::optional<PlacementQuality>(const TuningOption&)>;

struct Candidate {
  TuningOption option;
  bool moves_lps = false;
  bool crosses_much = false;
  double cost = 0;  ///< The wall time for an event.
  double cost_without_crossing = 0;
  double switch_cost = 0;  ///< The one-time cost of changing to it, in wall time.
  Reason why_slow{Cause::short_runs};
};

class Planner {
 public:
  Planner(const SearchSpace& search_space, const Monitor& monitor, const TuningOption& present)
      : search_space_(search_space), monitor_(monitor), present_(present), threads_(present.mode.threads()) {}

  /// Compares the measurements of the current option with the cost model's prediction for its `placement`. The
  /// more it would cost to try the option again, the longer the result is remembered.
  void learn(const PlacementQuality& placement, const RunEstimate& estimate, double cost_of_trial);
  /// Notes that the current option is about to be replaced. If it `has_lost`, the wait after its next failure
  /// is longer.
  void note_change(const TuningOption& next, bool has_lost);
  void note_run_length(double length);

  /// The wall time for an event, with the best mode and a perfect placement.
  [[nodiscard]] double least_conceivable_cost(const RunEstimate& estimate) const;
  /// All the candidates, except the current option with its current `placement`.
  [[nodiscard]] std::vector<Candidate> candidates(const PlacementQuality& placement, const Propose& propose,
                                                  const RunEstimate& estimate) const;
  [[nodiscard]] Candidate judge(const TuningOption& option, const PlacementQuality& placement, bool moves_lps,
                                const RunEstimate& estimate) const;

  /// Whether the workload differs so much from `earlier` that results from that time may no longer apply.
  [[nodiscard]] bool is_other_phase(const Workload& earlier) const;
  /// Whether a failed option has become available again since `time`.
  [[nodiscard]] bool has_reopened_since(double time) const;
  [[nodiscard]] bool has_long_runs() const { return monitor_.now() < has_long_runs_until_; }
  [[nodiscard]] bool may_move_lps() const;
  /// Whether the number of workers is being limited because other threads were using the cores.
  [[nodiscard]] bool avoids_contention() const { return monitor_.now() < contended_until_; }

 private:
  // How an option performed when it was last used.
  struct PastResult {
    TuningOption option;
    Workload workload;
    double correction;  // Its measured overhead divided by the predicted one.
    Reason why_slow;
    double expires;
    unsigned losses;
  };

  [[nodiscard]] std::vector<ExecutionMode> modes(const RunEstimate& estimate) const;
  [[nodiscard]] double bound(const ExecutionMode& mode, const RunEstimate& estimate) const;
  [[nodiscard]] const PastResult* past_result_for(const TuningOption& option) const;

  const SearchSpace& search_space_;
  const Monitor& monitor_;
  const TuningOption& present_;
  std::vector<PastResult> past_results_;  // In chronological order.
  WorkerId threads_;                      // The number of threads that have been started.
  WorkerId free_cores_ = 0;
  double contended_until_ = 0;
  double has_long_runs_until_ = 0;
};

}  // namespace weft::detail
