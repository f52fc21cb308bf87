// Plans the benchmark as a study of its workloads, and writes its results.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "../../affinity/topology.hpp"
#include "../plan.hpp"
#include "workloads.hpp"

namespace weft::detail {

struct BenchmarkLength {
  double seconds;            ///< The time limit for all the runs.
  unsigned least_rounds;     ///< These are run even if they take longer.
  unsigned expected_rounds;  ///< The runs are made so short that about this many rounds fit.
  std::size_t latency_cpus;  ///< At most this many CPUs are in the table of latencies.
};

inline constexpr BenchmarkLength full_benchmark{115, 15, 25, 64};
inline constexpr BenchmarkLength quick_benchmark{18, 5, 10, 32};

/// A setting at which each workload is run, apart from its sequential run.
struct BenchmarkSetting {
  std::string cpus;  ///< A value of `--cpus`.
  unsigned threads;

  bool operator==(const BenchmarkSetting&) const = default;
};

/// The scaling curve, which ends with one worker for each usable core, and then each distinct set of CPUs.
std::vector<BenchmarkSetting> benchmark_settings(const Topology& machine);

struct Benchmark {
  ModelDescription model;
  Plan plan;
};

/// Takes the folder, the command, the version and `is_fresh` from `request`, and sets the rest. It does not
/// measure the latencies.
Benchmark plan_benchmark(const std::vector<BenchmarkWorkload>& workloads, const BenchmarkLength& length,
                         SweepRequest request);

/// The results.json of a study, with the scores and the curves added.
std::string benchmark_json(const ModelDescription& model, const StudyResults& study);

}  // namespace weft::detail
