#include "weft/sched/partition/owners.hpp"

#include <algorithm>
#include <ranges>

namespace weft::detail {

Owners::Owners(LpId lps, WorkerId workers) : lps_(lps), workers_(workers) {
  const __uint128_t busy_workers = std::min(lps, workers);
  workers_per_lp_ = static_cast<std::uint64_t>(((busy_workers << fraction_bits) + lps - 1) / lps);
}

Owners::Owners(LpId lps, WorkerId workers, const std::function<WorkerId(LpId)>& place)
    : lps_(lps), workers_(workers), table_(lps) {
  for (LpId lp = 0; lp < lps; ++lp) table_[lp] = static_cast<std::uint16_t>(place(lp));
}

std::optional<Owners::Block> Owners::block_of(WorkerId worker) const {
  if (!table_.empty()) return std::nullopt;
  const auto all = std::views::iota(LpId{0}, lps_);
  const auto own = std::ranges::equal_range(all, worker, {}, [this](LpId lp) { return of(lp); });
  return Block{static_cast<LpId>(own.begin() - all.begin()), static_cast<LpId>(own.size())};
}

void Owners::for_each_lp(WorkerId worker, const std::function<void(LpId)>& visit) const {
  if (const std::optional<Block> block = block_of(worker)) {
    for (LpId lp = block->first; block->holds(lp); ++lp) visit(lp);
  } else {
    for (LpId lp = 0; lp < lps_; ++lp) {
      if (table_[lp] == worker) visit(lp);
    }
  }
}

}  // namespace weft::detail
