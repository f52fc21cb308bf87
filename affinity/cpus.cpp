#include "weft/affinity/cpus.hpp"

#include <utility>

#include "weft/affinity/cpu_order.hpp"
#include "weft/affinity/limits.hpp"
#include "weft/affinity/machine.hpp"
#include "weft/affinity/mask.hpp"
#include "weft/affinity/topology.hpp"

namespace weft::detail {

CpuPlan plan_cpus(unsigned threads, Pin pin) {
  if (threads > 0 && pin == Pin::none) {
    // Nothing depends on the layout of the machine, so it is not loaded.
    return {threads, capacity_of({this_thread_mask(), cpu_quota(Cgroups::of_this_process())}), {}};
  }
  Topology planned = topology(threads, pin);
  return {planned.workers, planned.capacity, std::move(planned.order)};
}

bool bind_this_thread(int cpu) {
  const std::vector<int> wanted{cpu};
  // Some sandboxes accept the request and ignore it, so the mask is read back.
  return !this_machine().synthetic && set_this_thread_mask(wanted) && this_thread_mask() == wanted;
}

}  // namespace weft::detail
