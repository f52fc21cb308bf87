#pragma once

#include <cstddef>

namespace weft::detail {

/// The bytes that this process can still take: what the machine has available, within its cgroup's limit and
/// its address-space limit.
std::size_t available_memory();

}  // namespace weft::detail
