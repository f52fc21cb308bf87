// The benchmark's workloads as a model that a study can run.
#pragma once

#include <vector>

#include "../../catalog/model.hpp"
#include "workloads.hpp"

namespace weft::detail {

/// A run first handles the workload's first stage, to warm up. It then continues to the end of a later stage,
/// which it chooses so that this timed part takes about `run_seconds`. So a run is long enough on any number of
/// cores, and its checksum is still known. The run throws `ChecksumError` if it has another one.
///
/// Its `event_rate` is that of the timed part, and its `checksum` is that of the first stage.
ModelDescription describe_benchmark(const std::vector<BenchmarkWorkload>& workloads, double run_seconds);

}  // namespace weft::detail
