// Measures the latency between each pair of CPUs.
#pragma once

#include <cstddef>
#include <functional>

#include "../facts.hpp"

namespace weft::detail {

/// Half the time of a round trip in which two threads take turns to write one cache line. It samples at most
/// `most_cpus`, and takes about 4 ms for each pair. If two threads cannot run at once, only one CPU is listed.
/// `should_continue` is told the share that is done, and may return false to end the measurement with no
/// result.
CoreLatencies measure_core_latencies(std::size_t most_cpus, const std::function<bool(double)>& should_continue);

}  // namespace weft::detail
