#include "cpu_order.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace weft::detail {
namespace {

struct RankedCpu {
  Cpu* cpu;
  int sibling;   ///< How many usable CPUs of its core come before it.
  int turn = 0;  ///< When scattering, how many equally good CPUs of its NUMA node come before it.
};

bool comes_first(const RankedCpu& one, const RankedCpu& other) {
  const auto key = [](const RankedCpu& candidate) {
    const Cpu& cpu = *candidate.cpu;
    return std::tuple(candidate.sibling, -cpu.kind, candidate.turn, cpu.numa_node, cpu.core);
  };
  return key(one) < key(other);
}

/// A CPU that came online after the machine was described, or that hwloc missed, counts as a core of its own.
void add_unknown_cpus(std::vector<Cpu>& cpus, const std::vector<int>& mask) {
  int next_core = 0;
  for (const Cpu& cpu : cpus) next_core = std::max(next_core, cpu.core + 1);
  for (const int id : mask) {
    const auto place = std::ranges::lower_bound(cpus, id, {}, &Cpu::id);
    if (place == cpus.end() || place->id != id) cpus.insert(place, Cpu{.id = id, .core = next_core++});
  }
}

/// The CPUs inside the mask, best first.
std::vector<RankedCpu> rank(std::vector<Cpu>& cpus, const std::vector<int>& mask, Pin pin) {
  std::vector<RankedCpu> candidates;
  std::map<int, int> seen_in_core;
  for (Cpu& cpu : cpus) {
    if (std::ranges::binary_search(mask, cpu.id)) candidates.push_back({&cpu, seen_in_core[cpu.core]++});
  }
  std::ranges::sort(candidates, comes_first);
  if (pin == Pin::scatter) {
    std::map<std::tuple<int, int, int>, int> seen_in_node;
    for (auto& [cpu, sibling, turn] : candidates) turn = seen_in_node[{sibling, cpu->kind, cpu->numa_node}]++;
    std::ranges::sort(candidates, comes_first);
  }
  return candidates;
}

CpuUse use_of(const RankedCpu& candidate, std::size_t position, const Topology& topology, Pin pin) {
  if (pin == Pin::none || position < topology.workers) return CpuUse::used;
  if (candidate.sibling > 0) return CpuUse::smt_sibling;
  return position >= topology.capacity ? CpuUse::over_quota : CpuUse::not_needed;
}

}  // namespace

unsigned capacity_of(const CpuAllowance& allowance) {
  const auto in_mask = static_cast<double>(allowance.mask.size());
  return static_cast<unsigned>(std::max(1.0, std::min(in_mask, allowance.quota.value_or(in_mask))));
}

unsigned cores_within(const std::vector<Cpu>& cpus, const std::vector<int>& mask) {
  std::vector<bool> is_counted(cpus.size());  // There are no more cores than CPUs.
  unsigned cores = 0;
  auto cpu = cpus.begin();
  for (const int id : mask) {
    while (cpu != cpus.end() && cpu->id < id) ++cpu;
    const bool is_known = cpu != cpus.end() && cpu->id == id;
    if (!is_known || !is_counted[cpu->core]) ++cores;
    if (is_known) is_counted[cpu->core] = true;
  }
  return cores;
}

Topology assign_cpus(std::vector<Cpu> cpus, const CpuAllowance& allowance, unsigned threads, Pin pin) {
  add_unknown_cpus(cpus, allowance.mask);
  Topology topology;
  topology.cpus = std::move(cpus);
  topology.mask = allowance.mask;
  topology.quota = allowance.quota;
  topology.capacity = capacity_of(allowance);

  const std::vector<RankedCpu> candidates = rank(topology.cpus, allowance.mask, pin);
  const auto cores = static_cast<unsigned>(std::ranges::count(candidates, 0, &RankedCpu::sibling));
  topology.workers = threads > 0 ? threads : std::min(cores, topology.capacity);
  // If runs that leave cores free were pinned, concurrent runs would all take the same cores.
  if (pin == Pin::automatic && topology.workers < cores) pin = Pin::none;

  for (Cpu& cpu : topology.cpus) cpu.use = CpuUse::outside_mask;
  for (std::size_t position = 0; position < candidates.size(); ++position) {
    candidates[position].cpu->use = use_of(candidates[position], position, topology, pin);
  }
  if (pin == Pin::none) return topology;
  for (unsigned worker = 0; worker < topology.workers; ++worker) {
    Cpu& cpu = *candidates[worker % candidates.size()].cpu;
    cpu.workers.push_back(worker);
    topology.order.push_back(cpu.id);
  }
  return topology;
}

}  // namespace weft::detail
