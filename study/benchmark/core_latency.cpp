#include "core_latency.hpp"

#include <algorithm>
#include <cmath>

#include "../../affinity/cpu_sets.hpp"
#include "../calibration/crossing.hpp"
#include "../cpus.hpp"

namespace weft::detail {
namespace {

// The least of three trials, since other work only ever adds time.
double latency_between(int one, int other) {
  const ScopedCpus scope({one, other});
  // `time_line` is a quarter of a round trip.
  const double nanoseconds = 2 * std::min({time_line(), time_line(), time_line()});
  return std::round(10 * nanoseconds) / 10;
}

}  // namespace

CoreLatencies measure_core_latencies(std::size_t most_cpus,
                                     const std::function<bool(double)>& should_continue) {
  const Topology machine = topology();
  CoreLatencies latencies{sample_of_cpus(machine, machine.synthetic || machine.capacity < 2 ? 1 : most_cpus)};
  const std::size_t count = latencies.cpus.size();
  latencies.nanoseconds.assign(count, std::vector<double>(count));
  for (std::size_t row = 1; row < count; ++row) {
    if (!should_continue(std::pow(static_cast<double>(row) / static_cast<double>(count), 2))) return {};
    for (std::size_t column = 0; column < row; ++column) {
      latencies.nanoseconds[row][column] = latencies.nanoseconds[column][row] =
          latency_between(latencies.cpus[row], latencies.cpus[column]);
    }
  }
  return latencies;
}

}  // namespace weft::detail
