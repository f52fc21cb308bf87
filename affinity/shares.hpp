// Dividing a machine's CPUs among processes. It asks the system nothing.
#pragma once

#include <cstddef>
#include <vector>

#include "topology.hpp"

namespace weft::detail {

/// The part of `masks[own]` that is for that process alone, ascending. Processes that may use the same CPUs get
/// neighbouring cores of them, whole ones if there are enough, and none if they outnumber those CPUs.
std::vector<int> share_of_cpus(const std::vector<Cpu>& cpus, const std::vector<std::vector<int>>& masks,
                               std::size_t own);

}  // namespace weft::detail
