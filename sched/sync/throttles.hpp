// The built-in throttles.
#pragma once

#include <memory>

#include "weft/sched/options.hpp"
#include "weft/sched/throttle.hpp"

namespace weft::detail {

/// `window` is for `Throttle::window`.
std::unique_ptr<ThrottlePolicy> make_throttle(Throttle kind, Time window);

}  // namespace weft::detail
