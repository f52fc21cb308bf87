#include "workload_calibrations.hpp"

#include <cmath>

#include "calibration/calibration.hpp"
#include "costs.hpp"

namespace weft::detail {

Fields WorkloadCalibrations::measure(std::size_t workload, const Costs& given, const Config& base,
                                     const std::function<Result(const Config&)>& run) const {
  const Costs costs = calibrate_model(machine_costs(given), base, run);
  const LoadProfile profile = std::isnan(given.event) ? profile_load(costs.event, base, run) : LoadProfile{};
  return {{"calibrated", std::uint64_t{workload}},
          {"costs", cost_fields(costs)},
          {"weights", List(profile.weights.begin(), profile.weights.end())}};
}

bool WorkloadCalibrations::take_entry(const JsonPlace& entry) {
  if (!entry.has("calibrated")) return false;
  Calibration calibration{read_costs(entry["costs"]), {}};
  if (entry.has("weights")) {  // Older journals have none.
    for (const JsonPlace& weight : entry["weights"].items())
      calibration.profile.weights.push_back(weight.number());
  }
  calibrations_[entry["calibrated"].count()] = std::move(calibration);
  return true;
}

// Every workload's calibration includes the machine's costs, so they are measured only once.
Costs WorkloadCalibrations::machine_costs(const Costs& given) const {
  if (has_machine_costs(given)) return given;
  if (!calibrations_.empty()) return calibrations_.begin()->second.costs;
  if (hooks_.on_note && machine_seems_busy())
    hooks_.on_note("warning: other programs are using the cores, so the calibrated costs may be too high");
  return calibrate_machine();
}

}  // namespace weft::detail
