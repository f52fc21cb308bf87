// Measures the costs with which the virtual platform models this machine.
#pragma once

#include <functional>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>

namespace weft::detail {

/// Measures the costs of the machine and the engine. `event` and `save` depend on the model, and are left as
/// those of a light one. Takes a few seconds. On a machine with one CPU, the costs that need two CPUs to
/// measure keep their defaults.
Costs calibrate_machine();

/// Whether two busy workers get clearly less than two cores.
bool machine_seems_busy();

/// Returns `machine` with a model's own costs: handling an event, and saving the state before it. They are
/// measured in sequential and optimistic runs on one thread, which `run` executes with variations of `config`.
Costs calibrate_model(Costs machine, const Config& config, const std::function<Result(const Config&)>& run);

}  // namespace weft::detail
