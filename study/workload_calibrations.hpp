// The costs that a prediction has measured for each of its workloads, and their entries in the journal.
#pragma once

#include <cstddef>
#include <functional>
#include <map>

#include "calibration/load_profile.hpp"
#include "stored_result.hpp"
#include "sweep.hpp"

namespace weft::detail {

struct Calibration {
  Costs costs;
  LoadProfile profile;  ///< Empty if the event cost was given.
};

class WorkloadCalibrations {
 public:
  explicit WorkloadCalibrations(const SweepHooks& hooks) : hooks_(hooks) {}

  [[nodiscard]] bool has(std::size_t workload) const { return calibrations_.contains(workload); }
  [[nodiscard]] const Calibration& of(std::size_t workload) const { return calibrations_.at(workload); }

  /// Measures the costs that are not `given`, by calling `run` with variants of the configuration `base`.
  /// Returns an entry for the journal and for `take_entry`.
  [[nodiscard]] Fields measure(std::size_t workload, const Costs& given, const Config& base,
                               const std::function<Result(const Config&)>& run) const;
  /// Returns false if `entry` is of another kind.
  bool take_entry(const JsonPlace& entry);

 private:
  [[nodiscard]] Costs machine_costs(const Costs& given) const;

  const SweepHooks& hooks_;
  std::map<std::size_t, Calibration> calibrations_;
};

}  // namespace weft::detail
