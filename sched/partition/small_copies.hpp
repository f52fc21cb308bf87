// Copies of small states that own memory, each of which serves one uncommitted event.
//
// Periodic saving keeps a copy for every LP. With very many LPs those copies double the model's memory, and
// each is out of the cache when it is renewed. So a state that is quick to copy is instead copied before every
// event, into a slot that a committed event has just given back. The slots stay in the cache, and so does the
// memory of their containers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "copy_time.hpp"
#include "lp_array.hpp"
#include "partition.hpp"
#include "saved_value.hpp"

namespace weft::detail {

/// The longest `copy_time` of a state that is copied with every event, if a worker has `active_lps` and its
/// cache holds `cached_lps`. The more LPs there are, the more periodic saving would cost for each event.
inline std::size_t small_copy_limit(std::size_t active_lps, std::size_t cached_lps) {
  constexpr std::size_t longest = 120;
  constexpr std::size_t for_each_full_cache = 14;
  if (active_lps < cached_lps) return 0;
  return std::min(longest, for_each_full_cache * active_lps / std::max<std::size_t>(1, cached_lps));
}

/// Estimates from a sample which of `count` LPs have a `copy_time` below `limit`.
template <class Process>
SmallStates sample_small_states(std::size_t limit, const LpArray<Process>& lps, std::uint64_t count) {
  constexpr LpId samples = 64;
  SmallStates small;
  for (LpId sample = 0; limit > 0 && sample < samples; ++sample) {
    // Multiples of the golden ratio are spread evenly, and follow no period in the kinds of LPs.
    const auto id = static_cast<LpId>(std::uint64_t{sample * 0x9E3779B9U} * count >> 32);
    const std::size_t time = lps.exists(id) ? copy_time(lps[id].state) : limit;
    if (time >= limit) continue;
    small.share += 1.0 / samples;
    small.copy_time += static_cast<double>(time) / samples;
  }
  return small;
}

template <class State>
class SmallCopies {
 public:
  using Slot = std::size_t;

  [[gnu::always_inline]] Slot save(const State& state) {
    if (free_.empty()) [[unlikely]] {
      return add(state);
    }
    const Slot slot = free_.back();
    slots_[slot]->save(state);
    free_.pop_back();
    return slot;
  }

  /// A slot that has been released keeps its state until the next `save`.
  void restore(Slot slot, State& state) const { slots_[slot]->restore(state); }
  void release(Slot slot) { free_.push_back(slot); }

  /// Frees all slots. None may be in use.
  void clear() { *this = {}; }
  [[nodiscard]] std::size_t memory() const {
    return slots_.size() * (sizeof(SavedValue<State>) + sizeof(void*) + sizeof(Slot));
  }

 private:
  [[gnu::noinline]] Slot add(const State& state) {
    slots_.push_back(std::make_unique<SavedValue<State>>(state));
    return slots_.size() - 1;
  }

  std::vector<std::unique_ptr<SavedValue<State>>> slots_;
  std::vector<Slot> free_;
};

}  // namespace weft::detail
