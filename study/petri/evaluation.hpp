// Runs the net once, or over replications with confidence intervals.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "../../catalog/model.hpp"
#include "metrics.hpp"

namespace weft::detail::petri {

struct EvaluationRequest {
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> replications{};  ///< If empty, there is one run, which uses `seed` directly.
  std::function<bool()> is_interrupted{};       ///< Polled from several threads.
  std::function<void(double)> on_progress{};    ///< Gets the share that is done. Never called concurrently.
};

struct Evaluation {
  /// With replications, it is `interrupted` if some have not ended, and otherwise `abandoned` if any run was.
  RunEnd end = RunEnd::end_time;
  /// The fields of `metric_fields`. With replications, they are the means over those that finished. If none
  /// finished, they are the partial results of the first.
  Fields metrics{};
  /// Its estimates are under paths such as "processes.0.rollbacks".
  std::optional<ReplicationReport> replications{};
  std::vector<RunEnd> run_ends{};  ///< Why each run that began has ended.

  [[nodiscard]] std::size_t abandoned_runs() const;
};

/// Replications have the seeds of `weft run --replications`, and run in parallel on the usable cores.
Evaluation evaluate(const Scenario& scenario, const EvaluationRequest& request);

Fields evaluation_fields(const Evaluation& evaluation);

}  // namespace weft::detail::petri
