// The built-in throttles.
#pragma once

#include <memory>

#include "weft/sched/throttle.hpp"

namespace weft::detail {

std::unique_ptr<ThrottlePolicy> make_adaptive_throttle();

}  // namespace weft::detail
