// Combines the outcomes of replications into one outcome.
#pragma once

#include <vector>

#include "model.hpp"

namespace weft::detail {

/// Counters and checksums are summed, and the time and reason are those of the run that ended earliest. Each
/// number in the model's results becomes its mean. Means and estimates leave out the runs that were
/// interrupted. `runs` has the runs that were started, and must not be empty.
Outcome pool(std::vector<ReplicationOutcome> runs, const Settings& settings, double wall_seconds);

}  // namespace weft::detail
