// The tightest limits that a process's control groups and their ancestors set.
#pragma once

#include <cstdint>
#include <optional>

#include "cgroup.hpp"

namespace weft::detail {

/// The CPU time allowed, in CPUs.
std::optional<double> cpu_quota(const Cgroups& cgroups);

/// The quota of this process, cached for up to 10 ms.
std::optional<double> recent_cpu_quota();

/// The bytes left below the memory limit. The page cache counts as free, because the kernel drops it on demand.
std::optional<std::uint64_t> memory_headroom(const Cgroups& cgroups);

}  // namespace weft::detail
