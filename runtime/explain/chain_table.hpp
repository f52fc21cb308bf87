// The chains that end in an event, and a hash table of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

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

/// A hash table with a linked list for each bucket. There are several buckets for each entry, so the entry that
/// is looked for is nearly always the first of its list, and no branch is mispredicted.
class ChainTable {
 public:
  /// The high bits of a key are the number of its bucket, so make keys with `key_for`.
  using Key = std::uint64_t;

  /// Different numbers get different keys, and only 0 gets 0.
  static Key key_for(std::uint64_t number) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    const std::uint64_t mixed = number * golden_ratio;
    return (mixed ^ (mixed >> 32)) * golden_ratio;
  }

  ChainTable() { grow(); }

  // GCC deletes a call that only prefetches, unless the function has to be inlined.
  [[gnu::always_inline]] void prefetch_bucket(Key key) const { __builtin_prefetch(&bucket_of(key)); }
  /// It reads the bucket, so call it a while after `prefetch_bucket`.
  [[gnu::always_inline]] void prefetch_entry(Key key) const {
    const Entry& entry = entries_[bucket_of(key)];
    __builtin_prefetch(&entry.key);
    __builtin_prefetch(&entry.next);
  }

  /// Adds `key`, and returns where its chains belong.
  [[gnu::always_inline]] EventChains& insert(Key key) {
    Index at = free_;
    if (at != none) {
      free_ = entries_[at].next;
    } else {
      if (used_ == entries_.size()) grow();
      at = used_++;
    }
    ++size_;
    entries_[at].key = key;
    entries_[at].next = std::exchange(bucket_of(key), at);
    return entries_[at].chains;
  }

  /// Removes the chains of `key`, and returns them, or null if there are none. They can be read until the next
  /// insertion.
  [[gnu::always_inline]] const EventChains* take(Key key) {
    for (Index* link = &bucket_of(key); *link != none; link = &entries_[*link].next) {
      const Index at = *link;
      Entry& entry = entries_[at];
      if (entry.key != key) [[unlikely]] {
        continue;
      }
      *link = entry.next;
      entry.next = std::exchange(free_, at);
      --size_;
      return &entry.chains;
    }
    return nullptr;
  }

  /// If the table is empty, makes the next insertions fill consecutive memory.
  void rewind() {
    if (size_ > 0) return;
    free_ = none;
    used_ = 1;
  }

  /// It may also visit chains that have been taken.
  void for_each(const auto& visit) {
    for (Entry& entry : entries_.subspan(1, used_ - 1)) visit(entry.chains);
  }

  [[nodiscard]] std::size_t memory() const { return pages_.size(); }

 private:
  using Index = std::uint32_t;
  static constexpr Index none = 0;  // So the first entry is never used.

  struct Entry {
    Key key;
    EventChains chains;
    Index next;  ///< In its bucket, or among the free entries.
  };

  [[nodiscard]] Index& bucket_of(Key key) const { return buckets_[key >> shift_]; }
  void grow();

  Pages pages_;  // Holds the buckets and the entries.
  std::span<Index> buckets_;
  std::span<Entry> entries_;
  std::size_t shift_ = 0;  // Turns a key into the number of a bucket.
  std::size_t size_ = 0;
  Index used_ = 1;  // The entries from here on have not been handed out.
  Index free_ = none;
};

}  // namespace weft::detail
