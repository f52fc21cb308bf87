#include "cpus.hpp"

#include <sched.h>

#include <algorithm>
#include <utility>

#include "cpu_order.hpp"
#include "limits.hpp"
#include "machine.hpp"
#include "mask.hpp"
#include "topology.hpp"

namespace weft::detail {

// Loading the machine's topology takes milliseconds, so it is skipped if the plan does not depend on it.
CpuPlan plan_cpus(unsigned threads, Pin pin) {
  const bool pins_all_or_none = pin == Pin::none || pin == Pin::automatic;
  if ((threads > 0 && pin == Pin::none) || (pins_all_or_none && machine_is_flat())) {
    const CpuAllowance given{this_thread_mask(), recent_cpu_quota()};
    Topology planned = assign_cpus({}, given, threads, pin);
    return {planned.workers, planned.capacity, std::move(planned.order), given.mask, false};
  }
  Topology planned = topology(threads, pin);
  const bool has_spare_siblings = !planned.order.empty() && planned.workers < planned.mask.size();
  return {planned.workers,
          planned.capacity,
          std::move(planned.order),
          this_thread_mask(),
          true,
          pin == Pin::automatic && has_spare_siblings};
}

bool bind_this_thread(int cpu) {
  const std::vector<int> wanted{cpu};
  // Some sandboxes accept the request and ignore it, so the mask is read back.
  return (machine_is_flat() || !this_machine().synthetic) && set_this_thread_mask(wanted) &&
         this_thread_mask() == wanted;
}

bool is_on_core_of(int cpu, const CpuPlan& plan) {
  if (!plan.has_siblings) return sched_getcpu() == cpu;
  const std::vector<Cpu>& cpus = this_machine().cpus;
  const auto core_of = [&](int id) {
    const auto found = std::ranges::lower_bound(cpus, id, {}, &Cpu::id);
    return found != cpus.end() && found->id == id ? found->core : -1 - id;
  };
  return core_of(sched_getcpu()) == core_of(cpu);
}

}  // namespace weft::detail
