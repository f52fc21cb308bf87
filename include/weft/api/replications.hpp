// Independent replications: one model with many seeds, and a confidence interval for each measurement.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "simulation.hpp"

namespace weft {

/// Named numbers from one replication.
using Measurements = std::map<std::string, double>;

struct Replication {
  std::uint64_t seed = 0;  ///< Use it as `Config::seed` to repeat this one replication.
  Measurements measurements;
};

/// Values that are NaN are left out. With a `count` of 1 all but the mean are NaN, and with 0 the mean is too.
struct Estimate {
  std::size_t count = 0;  ///< The replications that measured a number for it.
  double mean = 0;
  double standard_deviation = 0;  ///< Of the sample, with `count - 1` degrees of freedom.
  double low = 0;                 ///< The lower end of Student's 95% confidence interval for the mean.
  double high = 0;                ///< Its upper end.
  std::size_t nan_count = 0;      ///< The replications that measured NaN for it.
};

struct Replications {
  std::vector<Replication> runs;  ///< In the order of their indices.
  std::map<std::string, Estimate> estimates;
};

/// Builds `count` sequential simulations of copies of `model`. Each has its own seed, derived from
/// `config.seed` and its index. `measure(Simulation<Model>&)` runs one simulation and returns its
/// `Measurements`.
///
/// Up to `config.threads` run at a time, so `measure` is called concurrently; they share
/// `config.memory_limit`. The result is bit-identical for any number of threads. If some fail, no more
/// are begun, and the error of the one with the lowest index is thrown. Weft's own errors name its seed.
template <SimulationModel Model, class Measure>
Replications replicate(const Model& model, const Config& config, std::size_t count, const Measure& measure);

}  // namespace weft
