#include "cores.hpp"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "cpu_order.hpp"
#include "limits.hpp"
#include "machine.hpp"
#include "mask.hpp"

namespace weft::detail {
namespace {

unsigned cores_in_machine() {
  static const auto online = static_cast<unsigned>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
  if (machine_is_flat() || this_machine().cpus.empty()) return online;
  return static_cast<unsigned>(std::ranges::max(this_machine().cpus, {}, &Cpu::core).core + 1);
}

// The mask and the quota do not apply to a synthetic hwloc topology.
bool is_synthetic_machine() { return !machine_is_flat() && this_machine().synthetic; }

unsigned cores_in_mask(const std::vector<int>& mask) {
  return machine_is_flat() ? static_cast<unsigned>(mask.size()) : cores_within(this_machine().cpus, mask);
}

/// The value of an environment variable, which is empty if it is not set.
const char* setting_of(const char* variable) {
  const char* const value = std::getenv(variable);
  return value != nullptr ? value : "";
}

bool is_set(const char* variable) { return *setting_of(variable) != '\0'; }

/// The variable that makes an OpenMP runtime bind the main thread to one core, often as soon as it is loaded.
const char* openmp_binding() {
  const char* const intel = setting_of("KMP_AFFINITY");
  if (*intel != '\0' && std::strstr(intel, "none") == nullptr && std::strstr(intel, "disabled") == nullptr)
    return "KMP_AFFINITY";
  if (strcasecmp(setting_of("OMP_PROC_BIND"), "false") == 0) return nullptr;
  for (const char* variable : {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY"}) {
    if (is_set(variable)) return variable;
  }
  return nullptr;
}

}  // namespace

unsigned usable_cores() {
  if (is_synthetic_machine()) return cores_in_machine();
  const CpuAllowance given{this_thread_mask(), recent_cpu_quota()};
  return std::min(cores_in_mask(given.mask), capacity_of(given));
}

CoreGrant core_grant() {
  const unsigned given = usable_cores();
  const unsigned in_machine = std::max(given, cores_in_machine());
  if (given == in_machine) return {given, in_machine};
  const bool is_quota = given < cores_in_mask(this_thread_mask());
  return {given, in_machine, is_quota ? "the CPU quota of its job or container" : cause_of_narrow_mask()};
}

std::string cause_of_narrow_mask() {
  const auto probably = [](const std::string& setter) {
    return "its affinity mask, probably set by " + setter;
  };
  if (const char* const variable = openmp_binding()) return probably(std::string("OpenMP under ") + variable);
  if (is_set("OMPI_COMM_WORLD_SIZE")) return probably("mpiexec (see --bind-to)");
  if (is_set("SLURM_JOB_ID")) return probably("Slurm (see --cpus-per-task)");
  return "its affinity mask (taskset, or a cpuset)";
}

}  // namespace weft::detail
