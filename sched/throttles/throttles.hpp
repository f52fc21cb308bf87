// The built-in throttles.
#pragma once

#include <memory>

#include "weft/sched/options.hpp"
#include "weft/sched/partition/partition.hpp"
#include "weft/sched/throttle.hpp"

namespace weft::detail {

/// For the worker that keeps `effort`. `window` is for `Throttle::window`.
std::unique_ptr<ThrottlePolicy> make_throttle(Throttle kind, Time window, const Effort& effort);

}  // namespace weft::detail
