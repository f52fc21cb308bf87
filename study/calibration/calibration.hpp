// Measures the costs with which the virtual platform stands in for this machine.
#pragma once

#include <functional>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>

namespace weft::detail {

/// The costs that belong to the machine and the engine: all but `event` and `save`, which are left as those of
/// a light model. Takes a few seconds. On a machine with one CPU, those that take two to measure keep their
/// defaults.
Costs calibrate_machine();

/// Whether two busy workers get clearly less than two cores.
bool machine_seems_busy();

/// `machine`, with the costs that belong to a model: handling an event, and saving the state before it. They
/// come from runs on one thread, sequential and optimistic, which `run` carries out with a variation of
/// `config`.
Costs calibrate_model(Costs machine, const Config& config, const std::function<Result(const Config&)>& run);

}  // namespace weft::detail
