// Independent replications of any described model, as one run.
#pragma once

#include <memory>

#include "model.hpp"

namespace weft::detail {

/// The simulation that `factory` builds or, if `settings` ask for replications, one that runs all of them. Its
/// progress callback is then called from any of their threads, one at a time. Throws `ConfigError` for settings
/// that conflict.
std::unique_ptr<AnySimulation> make_simulation(const SimulationFactory& factory, const Settings& settings);

}  // namespace weft::detail
