// Runs the net once, or over replications with confidence intervals.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "../../catalog/model.hpp"
#include "scenario.hpp"

namespace weft::detail::petri {

struct EvaluationRequest {
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> replications{};  ///< None: one run, with the seed as it is.
  std::function<bool()> is_interrupted{};       ///< Polled from several threads.
  std::function<void(double)> on_progress{};    ///< With the share that is done, and never twice at a time.
  std::function<void()> on_saturation{};  ///< Called, from any thread, while the network has a long backlog.
};

struct Evaluation {
  bool was_interrupted = false;
  /// Those of `metric_fields`. With replications, the means of those that finished, or if none did, the first
  /// one's so far.
  Fields metrics{};
  /// Its estimates are under paths such as "processes.0.rollbacks".
  std::optional<ReplicationReport> replications{};
};

/// Replications have the seeds of `weft run --replications`, and run side by side on the usable cores.
Evaluation evaluate(const Scenario& scenario, const EvaluationRequest& request);

/// For the JSON.
Fields evaluation_fields(const Evaluation& evaluation);

}  // namespace weft::detail::petri
