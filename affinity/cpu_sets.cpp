#include "cpu_sets.hpp"

#include <algorithm>
#include <charconv>
#include <set>
#include <tuple>

#include "cpu_order.hpp"

namespace weft::detail {
namespace {

std::vector<Cpu> cpus_in_mask(const Topology& machine) {
  std::vector<Cpu> cpus = machine.cpus;
  std::erase_if(cpus, [&](const Cpu& cpu) { return !std::ranges::binary_search(machine.mask, cpu.id); });
  return cpus;
}

}  // namespace

std::vector<int> cpus_in(CpuSet set, const Topology& machine) {
  const std::vector<Cpu> cpus = cpus_in_mask(machine);
  const int first_id = assign_cpus(cpus, {machine.mask}, 1, Pin::compact).order.front();
  const Cpu& first = *std::ranges::find(cpus, first_id, &Cpu::id);
  const int slowest = std::ranges::min_element(cpus, {}, &Cpu::kind)->kind;
  const auto is_member = [&](const Cpu& cpu) {
    switch (set) {
      case CpuSet::smt:
        return cpu.core == first.core;
      case CpuSet::l3:
        return cpu.l3_cache == first.l3_cache && cpu.package == first.package;
      case CpuSet::numa:
        return cpu.numa_node == first.numa_node;
      case CpuSet::performance:
        return cpu.kind == first.kind;
      case CpuSet::efficiency:
        return cpu.kind == slowest && slowest != first.kind;
      case CpuSet::all:
        break;
    }
    return true;
  };
  std::vector<int> members;
  for (const Cpu& cpu : cpus) {
    if (is_member(cpu)) members.push_back(cpu.id);
  }
  return members;
}

std::vector<CpuSet> distinct_cpu_sets(const Topology& machine) {
  std::set<std::vector<int>> seen{machine.mask};
  std::vector<CpuSet> sets;
  for (const CpuSet set : {CpuSet::smt, CpuSet::performance, CpuSet::efficiency, CpuSet::l3, CpuSet::numa}) {
    const std::vector<int> cpus = cpus_in(set, machine);
    if (cpus.size() >= (set == CpuSet::efficiency ? 1U : 2U) && seen.insert(cpus).second) sets.push_back(set);
  }
  return sets;
}

std::vector<int> sample_of_cpus(const Topology& machine, std::size_t most) {
  std::vector<Cpu> cpus = cpus_in_mask(machine);
  std::ranges::sort(cpus, {}, [](const Cpu& cpu) { return std::tuple(cpu.core, cpu.id); });
  if (cpus.size() > most) cpus.erase(std::ranges::unique(cpus, {}, &Cpu::core).begin(), cpus.end());
  std::vector<int> sample(std::min(most, cpus.size()));
  for (std::size_t index = 0; index < sample.size(); ++index)
    sample[index] = cpus[index * cpus.size() / sample.size()].id;
  return sample;
}

std::vector<int> parse_cpu_list(std::string_view text) {
  constexpr unsigned highest_cpu = 65'535;
  const char* next = text.data();
  const char* const end = next + text.size();
  const auto take_number = [&](unsigned& number) {
    const auto [after, error] = std::from_chars(next, end, number);
    next = after;
    return error == std::errc{} && number <= highest_cpu;
  };
  const auto take = [&](char letter) {
    const bool is_next = next != end && *next == letter;
    if (is_next) ++next;
    return is_next;
  };
  std::set<int> cpus;
  do {
    unsigned first = 0;
    if (!take_number(first)) return {};
    unsigned last = first;
    if (take('-') && !(take_number(last) && last >= first)) return {};
    for (unsigned cpu = first; cpu <= last; ++cpu) cpus.insert(static_cast<int>(cpu));
  } while (take(',') || take('+'));
  if (next != end) return {};
  return {cpus.begin(), cpus.end()};
}

}  // namespace weft::detail
