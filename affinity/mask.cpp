#include "mask.hpp"

#include <sched.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <thread>

namespace weft::detail {
namespace {

/// One `cpu_set_t` holds 1,024 CPUs. A larger machine needs several in a row.
using CpuSets = std::vector<cpu_set_t>;
constexpr int most_cpus = 64 * CPU_SETSIZE;

std::size_t bytes_of(const CpuSets& sets) { return sets.size() * sizeof(cpu_set_t); }

std::vector<int> members_of(const CpuSets& sets) {
  const auto count = static_cast<std::size_t>(CPU_COUNT_S(bytes_of(sets), sets.data()));
  std::vector<int> cpus;
  cpus.reserve(count);
  for (int cpu = 0; cpus.size() < count; ++cpu) {
    if (CPU_ISSET_S(cpu, bytes_of(sets), sets.data())) cpus.push_back(cpu);
  }
  return cpus;
}

// Empty if any CPU is out of range.
CpuSets sets_of(const std::vector<int>& cpus) {
  CpuSets sets;
  for (const int cpu : cpus) {
    if (cpu < 0 || cpu >= most_cpus) return {};
    sets.resize(std::max(sets.size(), (static_cast<std::size_t>(cpu) / CPU_SETSIZE) + 1));
    CPU_SET_S(cpu, bytes_of(sets), sets.data());
  }
  return sets;
}

bool set_mask(const CpuSets& sets) {
  return !sets.empty() && sched_setaffinity(0, bytes_of(sets), sets.data()) == 0;
}

}  // namespace

std::vector<int> this_thread_mask() {
  for (CpuSets sets(1); sets.size() * CPU_SETSIZE <= most_cpus; sets.resize(sets.size() * 2)) {
    if (sched_getaffinity(0, bytes_of(sets), sets.data()) == 0) return members_of(sets);
    if (errno != EINVAL) break;
  }
  std::vector<int> all(std::max(1U, std::thread::hardware_concurrency()));
  std::iota(all.begin(), all.end(), 0);
  return all;
}

bool set_this_thread_mask(const std::vector<int>& cpus) { return set_mask(sets_of(cpus)); }

// Nothing is allocated between the two system calls, so no exception can leave the thread bound.
void move_this_thread_to(int cpu) {
  const std::vector<int> mask = this_thread_mask();
  const CpuSets original = sets_of(mask);
  if (std::ranges::binary_search(mask, cpu) && set_mask(sets_of({cpu}))) set_mask(original);
}

}  // namespace weft::detail
