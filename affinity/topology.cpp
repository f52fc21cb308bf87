#include "topology.hpp"

#include <algorithm>

#include "cpu_order.hpp"
#include "limits.hpp"
#include "machine.hpp"
#include "mask.hpp"

namespace weft::detail {

std::string_view describe(CpuUse use) {
  switch (use) {
    case CpuUse::used:
      return "used";
    case CpuUse::outside_mask:
      return "outside the affinity mask";
    case CpuUse::smt_sibling:
      return "SMT sibling of another CPU";
    case CpuUse::over_quota:
      return "beyond the CPU quota";
    case CpuUse::not_needed:
      break;
  }
  return "not needed";
}

Topology topology(unsigned threads, Pin pin) {
  const Machine& machine = this_machine();
  const CpuAllowance given{this_thread_mask(), recent_cpu_quota()};
  if (!machine.synthetic) return assign_cpus(machine.cpus, given, threads, pin);

  // The mask and the quota do not apply to a synthetic topology, but they still limit how many threads run at
  // once.
  CpuAllowance whole;
  for (const Cpu& cpu : machine.cpus) whole.mask.push_back(cpu.id);
  Topology synthetic = assign_cpus(machine.cpus, whole, threads, pin);
  synthetic.capacity = std::min(synthetic.capacity, capacity_of(given));
  synthetic.synthetic = true;
  return synthetic;
}

}  // namespace weft::detail
