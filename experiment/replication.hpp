// Runs one replication of one setting of an experiment, and reads its results.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "plan.hpp"
#include "run_table.hpp"

namespace weft::detail {

struct ReplicationTask {
  RunId run;
  unsigned max_threads = 1;
  std::size_t memory_limit = 0;
  /// The names that the results will probably have. The results share them if they do. May be null.
  std::shared_ptr<const ResultNames> expected_names{};
  /// Called a few times a second. If it returns false, the run is abandoned.
  std::function<bool(const Progress&)> on_progress{};
};

/// Returns nothing if the run was abandoned. Throws what the simulation or a reader of its results throws.
std::optional<RunResults> run_replication(const ExperimentPlan& plan, const ReplicationTask& task);

}  // namespace weft::detail
