// The queueing network's options, defaults and results.
#pragma once

#include "weft/bench/model.hpp"

namespace weft::detail {

ModelDescription describe_queueing();

}  // namespace weft::detail
