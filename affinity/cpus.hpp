// Which CPUs the workers of a simulation run on.
#pragma once

#include <vector>

#include <weft/api/choices.hpp>

namespace weft::detail {

struct CpuPlan {
  unsigned workers = 1;       ///< The number requested. If that was 0, the number of usable cores.
  unsigned capacity = 1;      ///< How many threads can run at once, within the affinity mask and the CPU quota.
  std::vector<int> cpus;      ///< The CPU for each worker, or empty to leave them unbound.
  std::vector<int> mask;      ///< Where an unbound worker may run.
  bool has_siblings = false;  ///< Whether a core may have several CPUs.
  /// Whether a worker should unpin itself if it has to share its CPU. That applies if Weft itself chose to pin
  /// the workers and there are spare SMT siblings, because a concurrent run would have chosen the same CPUs.
  bool yields_cpus = false;
};

/// Plans `threads` workers (0: one per usable core) within the calling thread's affinity mask and quota.
CpuPlan plan_cpus(unsigned threads, Pin pin);

/// Binds the calling thread to `cpu`, and returns whether that took effect.
bool bind_this_thread(int cpu);

/// Whether the calling thread is running on `cpu` of `plan`, or on an SMT sibling of it.
bool is_on_core_of(int cpu, const CpuPlan& plan);

}  // namespace weft::detail
