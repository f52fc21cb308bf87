#include "topology_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "units.hpp"

namespace weft::detail {
namespace {

std::string count_distinct(const Topology& topology, int Cpu::* member, std::string_view noun) {
  std::set<int> values;
  for (const Cpu& cpu : topology.cpus) values.insert(cpu.*member);
  return count_text(values.size(), noun);
}

// Ascending numbers as `taskset -c` takes them: "0-3,8".
std::string ranges_text(const std::vector<int>& cpus) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < cpus.size(); first = ++last) {
    while (last + 1 < cpus.size() && cpus[last + 1] == cpus[last] + 1) ++last;
    text += fmt::format("{}{}", first == 0 ? "" : ",", cpus[first]);
    if (last != first) text += fmt::format("-{}", cpus[last]);
  }
  return text;
}

std::string use_text(const Cpu& cpu) {
  if (cpu.workers.empty()) return std::string(describe(cpu.use));
  return fmt::format("worker{} {}", cpu.workers.size() == 1 ? "" : "s", fmt::join(cpu.workers, ", "));
}

}  // namespace

std::string topology_text(const Topology& topology) {
  std::string text =
      fmt::format("Machine:        {}, {}, {}, {}{}\n", count_distinct(topology, &Cpu::package, "package"),
                  count_distinct(topology, &Cpu::numa_node, "NUMA node"),
                  count_distinct(topology, &Cpu::core, "core"), count_text(topology.cpus.size(), "CPU"),
                  topology.synthetic ? " (synthetic: no thread will be bound)" : "");
  text += fmt::format("Affinity mask:  {}\n", ranges_text(topology.mask));
  text +=
      fmt::format("CPU quota:      {}\n", topology.quota ? fmt::format("{:g} CPUs", *topology.quota) : "none");
  text +=
      fmt::format("Workers:        {}, {}", topology.workers, topology.order.empty() ? "not pinned" : "pinned");
  if (topology.workers > topology.capacity) text += fmt::format("; only {} can run at once", topology.capacity);

  text += "\n\n CPU  core  NUMA node  package  kind  use\n";
  for (const Cpu& cpu : topology.cpus) {
    text += fmt::format("{:4}  {:4}  {:9}  {:7}  {:4}  {}\n", cpu.id, cpu.core, cpu.numa_node, cpu.package,
                        cpu.kind, use_text(cpu));
  }
  return text;
}

}  // namespace weft::detail
