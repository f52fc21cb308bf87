// Which worker owns which LP.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

class Owners {
 public:
  static constexpr WorkerId most_workers = 4096;

  /// Ranges of consecutive LPs, as equal in size as possible.
  Owners(LpId lps, WorkerId workers);
  /// `place` gives the worker of each LP, which must be less than `workers`.
  Owners(LpId lps, WorkerId workers, const std::function<WorkerId(LpId)>& place);
  /// In groups of 2^`shift` consecutive LPs, with the worker of each group in `table`.
  Owners(LpId lps, WorkerId workers, unsigned shift, std::vector<std::uint16_t> table);

  /// The same placement, with the workers renumbered cyclically so that `first` becomes 0.
  [[nodiscard]] Owners counted_from(WorkerId first) const;

  /// Replaces this placement with `next`, and returns how many LPs that moves.
  std::uint64_t change_to(Owners next);
  /// Whether the last change took any LP from `worker`.
  [[nodiscard]] bool has_taken_from(WorkerId worker) const {
    return worker < losers_.size() && losers_[worker];
  }

  [[nodiscard]] LpId lps() const { return lps_; }
  [[nodiscard]] WorkerId workers() const { return workers_; }
  [[nodiscard]] std::size_t memory() const { return table_.size() * sizeof(std::uint16_t); }

  [[nodiscard]] WorkerId of(LpId lp) const {
    if (!table_.empty()) return table_[lp >> shift_];
    return static_cast<WorkerId>((static_cast<__uint128_t>(lp) * workers_per_lp_) >> fraction_bits);
  }

  struct Block {
    LpId first = 0;
    LpId count = 0;

    [[nodiscard]] bool holds(LpId lp) const { return lp - first < count; }
  };

  /// The LPs of `worker`, if they are consecutive.
  [[nodiscard]] std::optional<Block> block_of(WorkerId worker) const;

  /// Visits the LPs of `worker` in rising order.
  void for_each_lp(WorkerId worker, const std::function<void(LpId)>& visit) const;
  /// The same from `first` on, for as long as `visit` returns true.
  void for_each_lp_while(WorkerId worker, LpId first, const std::function<bool(LpId)>& visit) const;

 private:
  static constexpr int fraction_bits = 63;

  LpId lps_;
  WorkerId workers_;
  std::uint64_t workers_per_lp_ = 0;  // In fixed point, to avoid a division per event.
  unsigned shift_ = 0;
  std::vector<std::uint16_t> table_;
  std::vector<bool> losers_;
};

}  // namespace weft::detail
