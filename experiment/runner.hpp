// Runs the replications of an experiment on all cores, and keeps each one in the journal as it finishes.
#pragma once

#include <string>

#include "../study/sweep.hpp"
#include "analysis.hpp"

namespace weft::detail {

struct FinishedExperiment {
  ExperimentPlan plan;
  RunTable table;
  ExperimentSummary summary;

  [[nodiscard]] RunSelection runs() const { return {plan, table, summary.replications}; }
};

/// Runs what the journal in `folder` does not have yet. With an empty `folder`, nothing is saved. The hooks are
/// called from any of the threads, one call at a time. A run that throws is listed in the summary as a failure.
/// Throws `ConfigError` if the folder cannot be used, and `std::system_error` if the journal cannot be written.
FinishedExperiment run_experiment(ExperimentPlan plan, const std::string& folder, const SweepHooks& hooks = {});

}  // namespace weft::detail
