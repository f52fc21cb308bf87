// Supplies the costs of the net's platform that the user did not give.
#pragma once

#include <functional>
#include <string>

#include "scenario.hpp"

namespace weft::detail::petri {

/// Completes `given` as a prediction of `network` would. That may need a calibration, which takes some seconds
/// and may call `warn`.
Costs complete_costs(const Costs& given, const Network& network,
                     const std::function<void(const std::string&)>& warn);

}  // namespace weft::detail::petri
