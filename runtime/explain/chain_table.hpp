// For each pending event that another LP has sent: the chains that end in the event that sent it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "../../sched/events/pages.hpp"
#include "work_meter.hpp"

namespace weft::detail {

/// The two chains that matter, of all those that end in one event.
struct EventChains {
  std::uint64_t longest : 48 = 0;      ///< In events.
  std::uint64_t last_sample : 16 = 0;  ///< On the costliest. See `PathSamples`.
  EventWork costliest{};
};

/// A hash table with linear probing. Its slots can be prefetched, which makes it several times as fast as
/// `std::unordered_map` for millions of events.
class ChainTable {
 public:
  using Key = std::uint64_t;  ///< Never 0.
  struct Slot {
    Key key = 0;
    EventChains chains{};
  };

  ChainTable() { allocate(8); }

  void prefetch(Key key) const {
    const std::size_t home = home_of(key);
    __builtin_prefetch(&slots_[home]);
    __builtin_prefetch(&slots_[after(home)]);
  }

  void insert(Key key, const EventChains& chains) {
    if (++size_ > capacity_) grow();
    slots_[find(key)] = {key, chains};
  }

  /// Calls `use` with the chains of `key`, if there are any, and removes them.
  void take(Key key, const auto& use) {
    std::size_t gap = find(key);
    if (slots_[gap].key == 0) return;
    use(slots_[gap].chains);
    // Each later slot of the cluster moves into the gap, unless that would put it before its home.
    for (std::size_t at = after(gap); slots_[at].key != 0; at = after(at)) {
      if (((at - home_of(slots_[at].key)) & mask()) < ((at - gap) & mask())) continue;
      slots_[gap] = slots_[at];
      gap = at;
    }
    slots_[gap].key = 0;
    --size_;
  }

  void for_each(const auto& visit) {
    for (Slot& slot : slots_) {
      if (slot.key != 0) visit(slot.chains);
    }
  }

  [[nodiscard]] std::size_t memory() const { return pages_.size(); }

 private:
  [[nodiscard]] std::size_t mask() const { return slots_.size() - 1; }
  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & mask(); }
  [[nodiscard]] std::size_t home_of(Key key) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    const std::uint64_t mixed = key * golden_ratio;
    return (mixed ^ (mixed >> 32)) * golden_ratio >> (64 - bits_);
  }
  /// The slot that has `key`, or else the empty one where it belongs.
  [[nodiscard]] std::size_t find(Key key) const {
    std::size_t at = home_of(key);
    while (slots_[at].key != key && slots_[at].key != 0) at = after(at);
    return at;
  }

  /// Returns the memory of the old slots.
  Pages allocate(unsigned bits);
  void grow();

  Pages pages_;
  std::span<Slot> slots_;
  unsigned bits_ = 0;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace weft::detail
