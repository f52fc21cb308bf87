// The policy that assigns CPUs to workers. It makes no system calls, so it can be tested for any topology.
#pragma once

#include <optional>
#include <vector>

#include "topology.hpp"

namespace weft::detail {

/// The CPUs and the quota that a thread may use.
struct CpuAllowance {
  std::vector<int> mask;          ///< Ascending, and not empty.
  std::optional<double> quota{};  ///< In CPUs.
};

/// How many threads can run at once. A fraction of a CPU does not count: the kernel would stop all the workers
/// whenever they had used up the quota.
unsigned capacity_of(const CpuAllowance& allowance);

/// How many physical cores have a CPU in `mask`. A CPU that is not among `cpus` counts as a core of its own.
unsigned cores_within(const std::vector<Cpu>& cpus, const std::vector<int>& mask);

/// Assigns CPUs to `threads` workers (0: one per usable core). Every physical core is used before any SMT
/// sibling, and faster kinds of core come first. After that, the order is by NUMA node as `pin` says, and
/// within a node by L3 cache. If there are more workers than CPUs, the assignment wraps around.
Topology assign_cpus(std::vector<Cpu> cpus, const CpuAllowance& allowance, unsigned threads, Pin pin);

}  // namespace weft::detail
