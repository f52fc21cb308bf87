// The chains that end in an event, and a hash table of them.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "../../sched/events/pages.hpp"
#include "path_samples.hpp"

namespace weft::detail {

/// The two chains that matter, of all those that end in one event.
class EventChains {
 public:
  EventChains() = default;
  EventChains(std::uint64_t longest, const EventWork& costliest, PathSamples::Id last_sample)
      : costliest_(costliest), word_(longest << 16 | last_sample) {}

  /// In events.
  [[nodiscard]] std::uint64_t longest() const { return word_ >> 16; }
  [[nodiscard]] const EventWork& costliest() const { return costliest_; }
  /// The latest sample on the costliest chain.
  [[nodiscard]] PathSamples::Id last_sample() const { return static_cast<PathSamples::Id>(word_); }

 private:
  EventWork costliest_{};
  std::uint64_t word_ = 0;  // Bit-fields would be stored separately, and the next copy would stall on that.
};

/// A hash table whose buckets have four slots, in two cache lines. A key whose home bucket is full goes to the
/// next one with room. That is rare, so nearly every operation touches only the lines that were prefetched.
class ChainTable {
 public:
  using Key = std::uint64_t;  ///< Never 0.

  ChainTable() { allocate(6); }

  /// GCC deletes a call that only prefetches, unless the function has to be inlined.
  [[gnu::always_inline]] void prefetch(Key key) const {
    const Bucket& home = buckets_[home_of(key)];
    __builtin_prefetch(&home.keys);
    __builtin_prefetch(&home.chains.back());
  }

  void insert(Key key, const EventChains& chains) {
    if (++size_ > capacity_) grow();
    place_for(key) = chains;
  }

  /// Removes the chains of `key`, and returns them, or null if there are none. They can be read until the next
  /// insertion.
  const EventChains* take(Key key) {
    const std::size_t home = home_of(key);
    std::size_t at = home;
    unsigned slot = 0;
    // Every bucket could have overflowed, each at a different time.
    while ((slot = buckets_[at].find(key)) == Bucket::slots) [[unlikely]] {
      if (overflows_[at] == 0 || after(at) == home) return nullptr;
      at = after(at);
    }
    for (std::size_t passed = home; passed != at; passed = after(passed)) --overflows_[passed];
    buckets_[at].keys[slot] = 0;
    --size_;
    return &buckets_[at].chains[slot];
  }

  /// Also visits the chains that free slots last held.
  void for_each(const auto& visit) {
    for (Bucket& bucket : buckets_) {
      for (EventChains& chains : bucket.chains) visit(chains);
    }
  }

  [[nodiscard]] std::size_t memory() const { return pages_.size() + overflows_.size() * sizeof(overflows_[0]); }

 private:
  struct Bucket {
    static constexpr unsigned slots = 4;

    /// The first slot that has `key`, or `slots`. Any slot is as likely as another, so it takes no branch.
    [[nodiscard]] unsigned find(Key key) const {
      unsigned matches = 1U << slots;
      for (unsigned slot = 0; slot < slots; ++slot) matches |= static_cast<unsigned>(keys[slot] == key) << slot;
      return std::countr_zero(matches);
    }

    std::array<Key, slots> keys{};  // 0 in a free slot.
    std::array<EventChains, slots> chains{};
  };

  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & (buckets_.size() - 1); }
  [[nodiscard]] std::size_t home_of(Key key) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    const std::uint64_t mixed = key * golden_ratio;
    return (mixed ^ (mixed >> 32)) * golden_ratio >> (64 - bits_);
  }

  EventChains& place_for(Key key) {
    std::size_t at = home_of(key);
    unsigned slot = 0;
    while ((slot = buckets_[at].find(0)) == Bucket::slots) [[unlikely]] {
      ++overflows_[at];
      at = after(at);
    }
    buckets_[at].keys[slot] = key;
    return buckets_[at].chains[slot];
  }

  /// Returns the memory of the old buckets.
  Pages allocate(unsigned bits);
  void grow();

  Pages pages_;
  std::span<Bucket> buckets_;
  std::vector<std::uint32_t> overflows_;  // For each bucket, how many keys have passed it because it was full.
  unsigned bits_ = 0;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace weft::detail
