// Adds up what the workers have counted.
#pragma once

#include <weft/api/result.hpp>
#include "worker_pool.hpp"

namespace weft::detail {

/// Adds all counters except those of GVT, whose rounds the workers have in common.
void add_counters(Counters& total, const Counters& part);

/// Collects the counters, the checksum, and the statistics of GVT and of each worker. Call it between runs.
Result gather_result(const WorkerPool& pool);

/// Collects GVT and the counters as the workers last published them. It may be called during a run.
Progress gather_progress(const WorkerPool& pool);

}  // namespace weft::detail
