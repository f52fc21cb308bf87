#include "rank_resources.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "../affinity/address_space.hpp"
#include "../affinity/cores.hpp"
#include "../affinity/kernel_file.hpp"
#include "../affinity/machine.hpp"
#include "../affinity/mask.hpp"
#include "../affinity/shares.hpp"
#include "../sched/transport/port.hpp"

namespace weft::detail {
namespace {

// Containers on one machine have different host names, but the same kernel boot id.
std::string machine_identity() {
  if (std::string boot = read_kernel_file("/proc/sys/kernel/random/boot_id"); !boot.empty()) return boot;
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

// In a single exchange, the rank that arrives last does not wait. So exchanges are timed in pairs.
Nanoseconds measure_delay(Ranks& ranks) {
  std::array<Nanoseconds, 3> samples{};
  for (Nanoseconds& sample : samples) {
    const Nanoseconds start = wall_clock();
    ranks.exchange("");
    ranks.exchange("");
    sample = (wall_clock() - start) / 2;
  }
  return std::ranges::min(samples);
}

}  // namespace

RankResources resources_of(Ranks& ranks) {
  const std::vector<std::string> machines = ranks.exchange(machine_identity());
  std::string own_mask;
  for (const int cpu : this_thread_mask()) own_mask += plain_bytes(cpu);
  const std::vector<std::string> all_masks = ranks.exchange(own_mask);

  std::vector<std::vector<int>> masks;
  std::size_t own = 0;
  for (unsigned rank = 0; rank < ranks.size(); ++rank) {
    if (machines[rank] != machines[ranks.rank()]) continue;
    if (rank == ranks.rank()) own = masks.size();
    masks.emplace_back();
    for (std::string_view bytes = all_masks[rank]; !bytes.empty();)
      masks.back().push_back(take_plain<int>(bytes));
  }
  RankResources resources{share_of_cpus(this_machine().cpus, masks, own), static_cast<unsigned>(masks.size())};
  if (!resources.cpus.empty()) {
    // The ranks on a machine probably share the quota too.
    const std::optional<double> quota = topology().quota;
    const AffinityGuard affinity(resources.cpus);
    resources.cores = usable_cores();
    if (quota)
      resources.cores = std::clamp(static_cast<unsigned>(*quota / resources.sharers), 1U, resources.cores);
  }
  if (!ranks.are_whole_job()) resources.cpus.clear();
  resources.cores = std::ranges::min(ranks.exchange_plain(affordable_threads(resources.cores)));
  resources.delay = measure_delay(ranks);
  return resources;
}

AffinityGuard::AffinityGuard(const std::vector<int>& cpus) {
  if (cpus.empty()) return;
  before_ = this_thread_mask();
  set_this_thread_mask(cpus);
}

AffinityGuard::~AffinityGuard() {
  if (!before_.empty()) set_this_thread_mask(before_);
}

}  // namespace weft::detail
