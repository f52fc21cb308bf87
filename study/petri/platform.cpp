#include "platform.hpp"

#include "../../catalog/built_in/models.hpp"
#include "../../models/queueing/traffic.hpp"
#include "../calibration/calibration.hpp"
#include "../costs.hpp"

namespace weft::detail::petri {

Costs complete_costs(const Costs& given, const Network& network,
                     const std::function<void(const std::string&)>& warn) {
  if (!needs_calibration(given)) return fill_costs(given, negligible_costs(given));
  const bool measures_machine = !has_machine_costs(given);
  if (measures_machine && machine_seems_busy())
    warn("other programs are using the cores, so the calibrated costs may be too high");

  // The net's own end time may give a run that is far too short to time.
  const ModelDescription model = describe_queueing_of(network);
  Settings settings = model.defaults;
  settings.end = settling_time(network) / 10;
  const SimulationFactory build = model.load(settings);
  const auto run = [&](const Config& config) {
    settings.config = config;
    return build(settings)->execute().result;
  };
  return fill_costs(given, calibrate_model(measures_machine ? calibrate_machine() : given, {}, run));
}

}  // namespace weft::detail::petri
