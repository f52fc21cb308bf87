// What `weft topology` prints.
#pragma once

#include <string>

#include "../../affinity/topology.hpp"

namespace weft::detail {

std::string topology_text(const Topology& topology);

}  // namespace weft::detail
