// The calling thread's affinity mask. The kernel has already restricted it to the cgroup's cpuset.
#pragma once

#include <vector>

namespace weft::detail {

/// The CPUs that the calling thread may run on, ascending. Never empty.
std::vector<int> this_thread_mask();

/// Asks the kernel to run the calling thread on `cpus` only. False if it refuses.
bool set_this_thread_mask(const std::vector<int>& cpus);

/// Moves the calling thread to `cpu`, if its mask allows that. The mask is the same afterwards.
void move_this_thread_to(int cpu);

}  // namespace weft::detail
