// The memory that this process uses, and how much more it may take.
#pragma once

#include <cstddef>
#include <optional>

namespace weft::detail {

/// The bytes that this process can still take: what the machine has available, within its cgroup's limit and
/// its address-space limit.
std::size_t available_memory();

/// The tightest of those bounds.
struct MemoryBound {
  std::size_t left;
  const char* limit;  ///< The limit's name, for a user who could raise it. Null if it is the machine's memory.
};
MemoryBound tightest_memory_bound();

/// What the machine has available within the cgroup's limit, cached for up to 10 ms. The other functions here
/// query the system at each call.
std::size_t recent_physical_memory();

/// What is left under `ulimit -v` and `ulimit -d`, if either is set.
std::optional<std::size_t> address_space_left();

/// The resident memory of this process, without mapped files. 0 if the system does not report it.
std::size_t resident_memory();

/// How often this process has touched a page that was not yet in memory.
std::size_t page_faults();

}  // namespace weft::detail
