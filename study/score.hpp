// The scores of `weft bench`, from the study that it ran.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "results.hpp"

namespace weft::detail {

/// The points of one workload, as indices into `StudyResults::points`.
struct ScoredWorkload {
  std::string name;
  std::size_t base;
  /// The base, and then 2, 4, ... workers with a core each. The last has all the usable cores.
  std::vector<std::size_t> curve;
  std::vector<std::size_t> cpu_sets{};  ///< The points on a part of the machine, or with SMT siblings.
};

std::vector<ScoredWorkload> scored_workloads(const StudyResults& study);

/// The last point of each curve.
std::vector<std::size_t> all_core_points(const StudyResults& study);

/// The value of `--cpus`, or "all" if it was not given.
std::string cpu_set_of(const StudyPoint& point);

/// Geometric means of the workloads' rates, in thousands of events per second.
struct Scores {
  Interval single_core;  ///< Of the sequential runs.
  Interval all_cores;    ///< Of the `all_core_points`.
};

/// Only complete rounds count. The scores are NaN if there is none.
Scores scores_of(const StudyResults& study);

}  // namespace weft::detail
