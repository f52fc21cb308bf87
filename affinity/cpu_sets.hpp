// Named parts of a machine, such as the CPUs that share one L3 cache.
#pragma once

#include <string_view>
#include <vector>

#include "topology.hpp"

namespace weft::detail {

/// `smt`, `l3` and `numa` are the CPUs that share a core, an L3 cache or a NUMA node with the CPU that the
/// first worker would get. `performance` and `efficiency` are the fastest and the slowest kind of core.
enum class CpuSet { all, smt, l3, numa, performance, efficiency };

/// The CPUs of `set` that are in the mask of `machine`, ascending. On a machine with one kind of core,
/// `performance` has all of them, and `efficiency` is empty.
std::vector<int> cpus_in(CpuSet set, const Topology& machine);

/// The sets other than `all` that tell something new about `machine`. Each has several CPUs, or cores of
/// another kind, and differs from `all` and from the sets before it.
std::vector<CpuSet> distinct_cpu_sets(const Topology& machine);

/// At most `most` CPUs of the mask, with neighbours next to each other. If there are more, the SMT siblings are
/// left out first, and then the cores are sampled evenly.
std::vector<int> sample_of_cpus(const Topology& machine, std::size_t most);

/// Reads a list such as "0-3,8", in which "+" may stand for the comma. The result is ascending. Empty if the
/// text is not such a list.
std::vector<int> parse_cpu_list(std::string_view text);

}  // namespace weft::detail
