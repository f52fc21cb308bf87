// The costs of the net's platform that were not given.
#pragma once

#include <functional>
#include <string>

#include "scenario.hpp"

namespace weft::detail::petri {

/// `given`, completed as a prediction of `network` would complete it. That may take a calibration of some
/// seconds, which may have a warning for `warn`.
Costs complete_costs(const Costs& given, const Network& network,
                     const std::function<void(const std::string&)>& warn);

}  // namespace weft::detail::petri
