#include "owners.hpp"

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

Owners::Owners(LpId lps, WorkerId workers, unsigned shift, std::vector<std::uint16_t> table)
    : lps_(lps), workers_(workers), shift_(shift), table_(std::move(table)) {}

Owners Owners::counted_from(WorkerId first) const {
  std::vector<std::uint16_t> table(((lps_ - 1) >> shift_) + 1);
  for (LpId group = 0; group < table.size(); ++group)
    table[group] = static_cast<std::uint16_t>((of(group << shift_) + workers_ - first) % workers_);
  return {lps_, workers_, shift_, std::move(table)};
}

std::uint64_t Owners::change_to(Owners next) {
  const auto shift_of = [](const Owners& owners) { return owners.workers_ == 1 ? 32 : owners.shift_; };
  const std::uint64_t group = std::uint64_t{1} << std::min(shift_of(*this), shift_of(next));
  std::uint64_t moved = 0;
  next.losers_.assign(workers_, false);
  for (std::uint64_t first = 0; first < lps_; first += group) {
    const WorkerId owner = of(static_cast<LpId>(first));
    if (owner == next.of(static_cast<LpId>(first))) continue;
    moved += std::min(group, lps_ - first);
    next.losers_[owner] = true;
  }
  *this = std::move(next);
  return moved;
}

std::optional<Owners::Block> Owners::block_of(WorkerId worker) const {
  if (worker >= workers_) return Block{};
  const auto place = [this, first = of(0)](WorkerId each) { return each < first ? each + workers_ : each; };
  if (!std::ranges::is_sorted(table_, {}, place)) return std::nullopt;
  const auto all = std::views::iota(LpId{0}, lps_);
  const auto own = std::ranges::equal_range(all, place(worker), {}, [&](LpId lp) { return place(of(lp)); });
  return Block{static_cast<LpId>(own.begin() - all.begin()), static_cast<LpId>(own.size())};
}

void Owners::for_each_lp(WorkerId worker, const std::function<void(LpId)>& visit) const {
  for_each_lp_while(worker, 0, [&](LpId lp) { return visit(lp), true; });
}

void Owners::for_each_lp_while(WorkerId worker, LpId first, const std::function<bool(LpId)>& visit) const {
  const Block span = block_of(worker).value_or(Block{0, lps_});
  for (LpId lp = std::max(first, span.first); span.holds(lp); ++lp) {
    if (of(lp) == worker && !visit(lp)) return;
  }
}

}  // namespace weft::detail
