#pragma once

#include <cstddef>

namespace weft::detail {

/// The bytes that this process can still take: what the machine has available, within its cgroup's limit and
/// its address-space limit.
std::size_t available_memory();

/// How much of this process is in memory now, without mapped files; 0 if the system does not tell.
std::size_t resident_memory();

/// How often this process has touched a page that was not yet in memory.
std::size_t page_faults();

}  // namespace weft::detail
