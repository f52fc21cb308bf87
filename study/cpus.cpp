#include "cpus.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <weft/api/errors.hpp>
#include "../affinity/cpu_order.hpp"
#include "../affinity/cpu_sets.hpp"
#include "../affinity/machine.hpp"
#include "../affinity/mask.hpp"
#include "../sched/algorithms.hpp"

namespace weft::detail {

Option cpus_option() {
  const Syntax<std::size_t> names = choice<CpuSet>();
  Syntax<std::string> syntax =
      any_text({"SET", names.wording.allowed + ", or CPUs such as 0-3+8", names.wording.words});
  syntax.parse = [find = names.parse](std::string_view text) {
    return find(text) || !parse_cpu_list(text).empty() ? std::optional<std::string>(text) : std::nullopt;
  };
  Option cpus = option("cpus", &Settings::cpus, std::move(syntax),
                       "The CPUs to run on: one core, L3 cache, NUMA node or kind of core; if not given, all");
  cpus.is_overridable = true;
  return cpus;
}

std::vector<int> cpus_named(const std::string& name) {
  const Topology machine = topology();
  if (const std::optional<std::size_t> set = choice<CpuSet>().parse(name)) {
    std::vector<int> cpus = cpus_in(static_cast<CpuSet>(*set), machine);
    if (cpus.empty())
      throw ConfigError(fmt::format("--cpus {}: the usable cores are all of one kind; see topology", name));
    return cpus;
  }
  std::vector<int> cpus = parse_cpu_list(name);
  for (const int cpu : cpus) {
    if (!std::ranges::binary_search(machine.mask, cpu))
      throw ConfigError(fmt::format("--cpus {}: this process cannot use CPU {}; see topology", name, cpu));
  }
  return cpus;
}

int first_cpu_of(const std::vector<int>& cpus) {
  const Topology machine = topology();
  return assign_cpus(machine.cpus, {cpus.empty() ? machine.mask : cpus}, 1, Pin::compact).order.front();
}

unsigned busy_threads(const Settings& settings) {
  return settings.config.threads + (!settings.replications && has_gvt_helper(settings.config) ? 1 : 0);
}

ScopedCpus::ScopedCpus(const std::vector<int>& cpus) {
  if (cpus.empty() || this_machine().synthetic) return;
  std::vector<int> previous = this_thread_mask();
  if (set_this_thread_mask(cpus)) previous_ = std::move(previous);
}

ScopedCpus::~ScopedCpus() {
  if (previous_) set_this_thread_mask(*previous_);
}

}  // namespace weft::detail
