#include "machine.hpp"

#include <hwloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <stdexcept>

#include "kernel_file.hpp"

namespace weft::detail {
namespace {

using Hwloc = std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)>;

/// Configures hwloc to load only packages, NUMA nodes, L3 caches, cores and hardware threads.
Hwloc prepare_hwloc() {
  hwloc_topology_t topology = nullptr;
  if (hwloc_topology_init(&topology) != 0) throw std::bad_alloc();
  hwloc_topology_set_all_types_filter(topology, HWLOC_TYPE_FILTER_KEEP_NONE);
  hwloc_topology_set_type_filter(topology, HWLOC_OBJ_PACKAGE, HWLOC_TYPE_FILTER_KEEP_ALL);
  hwloc_topology_set_type_filter(topology, HWLOC_OBJ_CORE, HWLOC_TYPE_FILTER_KEEP_ALL);
  // With the caches in the tree, cores that share one are numbered consecutively, whatever their CPUs' numbers.
  hwloc_topology_set_type_filter(topology, HWLOC_OBJ_L3CACHE, HWLOC_TYPE_FILTER_KEEP_ALL);
  // Groups carry the NUMA nodes that are smaller than a package.
  hwloc_topology_set_type_filter(topology, HWLOC_OBJ_GROUP, HWLOC_TYPE_FILTER_KEEP_STRUCTURE);
  // The cpuset can change while the process runs. So disallowed CPUs are included here, and filtered out by the
  // affinity mask, which is read each time.
  hwloc_topology_set_flags(topology,
                           HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED | HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
  return {topology, &hwloc_topology_destroy};
}

int kind_of(hwloc_topology_t topology, hwloc_obj_t thread) {
  const int kind = hwloc_cpukinds_get_by_cpuset(topology, thread->cpuset, 0);
  int rank = 0;  // hwloc's "efficiency": 0 for the slowest kind, and -1 if it cannot rank them.
  if (kind >= 0)
    hwloc_cpukinds_get_info(topology, static_cast<unsigned>(kind), nullptr, &rank, nullptr, nullptr, 0);
  return std::max(rank, 0);
}

Cpu describe_thread(hwloc_topology_t topology, hwloc_obj_t thread) {
  const hwloc_obj* package = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_PACKAGE, thread);
  const hwloc_obj* core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, thread);
  const hwloc_obj* cache = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_L3CACHE, thread);
  return {.id = static_cast<int>(thread->os_index),
          .package = package != nullptr ? static_cast<int>(package->logical_index) : 0,
          .numa_node = std::max(hwloc_bitmap_first(thread->nodeset), 0),
          .core = static_cast<int>((core != nullptr ? core : thread)->logical_index),
          .kind = kind_of(topology, thread),
          .l3_cache = cache != nullptr ? static_cast<int>(cache->logical_index) : 0};
}

// Launchers such as Flux pass this machine's topology in HWLOC_XMLFILE, so that each process need not discover
// it. They do not set HWLOC_THISSYSTEM, and without that, hwloc assumes that the file describes another
// machine.
bool describes_this_machine(hwloc_topology_t topology) {
  if (hwloc_topology_is_thissystem(topology) != 0) return true;
  const auto is_set = [](const char* variable) { return std::getenv(variable) != nullptr; };
  if (!is_set("HWLOC_XMLFILE") || is_set("HWLOC_SYNTHETIC") || is_set("HWLOC_THISSYSTEM")) return false;
  if (is_set("FLUX_JOB_ID")) return true;  // Even in a container, whose host name differs.
  std::array<char, 256> own_name{};
  gethostname(own_name.data(), own_name.size() - 1);
  const char* const name = hwloc_obj_get_info_by_name(hwloc_get_root_obj(topology), "HostName");
  return name != nullptr && std::strcmp(name, own_name.data()) == 0;
}

Machine load(const Hwloc& hwloc) {
  Machine machine;
  if (hwloc_topology_load(hwloc.get()) != 0) return machine;
  machine.synthetic = !describes_this_machine(hwloc.get());
  for (hwloc_obj_t thread = hwloc_get_obj_by_type(hwloc.get(), HWLOC_OBJ_PU, 0); thread != nullptr;
       thread = thread->next_cousin) {
    machine.cpus.push_back(describe_thread(hwloc.get(), thread));
  }
  std::ranges::sort(machine.cpus, {}, &Cpu::id);
  return machine;
}

bool has_one_l3_cache() {
  const std::string sharers = read_kernel_file("/sys/devices/system/cpu/cpu0/cache/index3/shared_cpu_list");
  return sharers.empty() || sharers == read_kernel_file("/sys/devices/system/cpu/online");
}

}  // namespace

bool machine_is_flat() {
  static const bool is_flat =
      std::getenv("HWLOC_SYNTHETIC") == nullptr && std::getenv("HWLOC_XMLFILE") == nullptr &&
      read_kernel_file("/sys/devices/system/cpu/smt/active") == "0\n" &&
      read_kernel_file("/sys/devices/system/node/online") == "0\n" && has_one_l3_cache();
  return is_flat;
}

const Machine& this_machine() {
  // Never destroyed, so that a simulation can still be run from the destructor of a static object.
  static const auto* const machine = new Machine(load(prepare_hwloc()));
  return *machine;
}

Machine synthetic_machine(const std::string& description) {
  const Hwloc hwloc = prepare_hwloc();
  if (hwloc_topology_set_synthetic(hwloc.get(), description.c_str()) != 0) {
    throw std::invalid_argument("hwloc cannot read the synthetic topology \"" + description + '"');
  }
  Machine machine = load(hwloc);
  machine.synthetic = true;
  return machine;
}

}  // namespace weft::detail
