// Divides a machine's CPUs among processes. It makes no system calls.
#pragma once

#include <cstddef>
#include <vector>

#include "topology.hpp"

namespace weft::detail {

/// The CPUs of `masks[own]` that are reserved for that process, in ascending order. Processes that may use the
/// same CPUs each get a range of neighbouring cores. They get whole cores if there are enough, and nothing if
/// there are more processes than CPUs.
std::vector<int> share_of_cpus(const std::vector<Cpu>& cpus, const std::vector<std::vector<int>>& masks,
                               std::size_t own);

}  // namespace weft::detail
