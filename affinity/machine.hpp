// What hwloc knows about a machine, copied into plain data.
#pragma once

#include <string>
#include <vector>

#include "topology.hpp"

namespace weft::detail {

struct Machine {
  /// Sorted by `id`, including CPUs that this process may not use. Empty if hwloc failed.
  std::vector<Cpu> cpus;
  bool synthetic = false;  ///< Not the machine that this process runs on.
};

/// Loaded on first use, without changing the calling thread's affinity. HWLOC_SYNTHETIC and HWLOC_XMLFILE
/// override it. An XML file that describes this same machine does not count as synthetic.
const Machine& this_machine();

/// Whether the kernel reports one CPU per core, one NUMA node and one L3 cache. A run that uses all the CPUs
/// then need not distinguish them, and can avoid `this_machine`, which takes milliseconds.
bool machine_is_flat();

/// A machine in hwloc's notation, such as "package:2 numa:2 core:16 pu:2". Throws `std::invalid_argument`.
Machine synthetic_machine(const std::string& description);

}  // namespace weft::detail
