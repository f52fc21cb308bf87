#include "facts.hpp"

#include <sys/utsname.h>
#include <unistd.h>

#include <fstream>
#include <set>

#include "../affinity/topology.hpp"

namespace weft::detail {
namespace {

// Some architectures report no model name, so the architecture's name is used.
std::string cpu_model_name() {
  std::ifstream cpus("/proc/cpuinfo");
  for (std::string line; std::getline(cpus, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  utsname system{};
  return uname(&system) == 0 ? system.machine : "unknown";
}

}  // namespace

MachineFacts machine_facts() {
  const Topology machine = topology();
  std::set<int> cores;
  for (const Cpu& cpu : machine.cpus) cores.insert(cpu.core);
  return {.cpu_model = cpu_model_name(),
          .cores = static_cast<unsigned>(cores.size()),
          .usable_cores = machine.workers,
          .memory_bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE))};
}

BuildFacts build_facts() {
  return {.version = WEFT_BUILD_VERSION, .compiler = WEFT_BUILD_COMPILER, .build_type = WEFT_BUILD_TYPE};
}

}  // namespace weft::detail
