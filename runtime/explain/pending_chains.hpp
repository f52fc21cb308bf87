// For each pending event that another LP has sent: the chains that end in the event that sent it.
//
// A hash table of all those events would not fit in the cache. So only the events up to a horizon are in one.
// The later ones are appended to the lists of a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan 1990), by the
// bytes of their times. When the run reaches a list, that list enters the table if it is short, and is split by
// the lower bytes otherwise.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../sched/events/chunk_pool.hpp"
#include "chain_table.hpp"

namespace weft::detail {

class PendingChains {
 public:
  using Key = ChainTable::Key;

  // See `ChainTable`. An event beyond the horizon needs nothing of the table, and prefetches only key 0.
  [[gnu::always_inline]] void prefetch_bucket(Time time, Key key) const {
    table_.prefetch_bucket(if_in_table(time, key));
  }
  [[gnu::always_inline]] void prefetch_entry(Time time, Key key) const {
    table_.prefetch_entry(if_in_table(time, key));
  }

  /// `time` is that of the pending event.
  [[gnu::always_inline]] void insert(Time time, Key key, const EventChains& chains) {
    place_for(bits_of(time), key) = chains;
  }

  /// Like `ChainTable::take`. No event that is still here may be earlier than `time`.
  const EventChains* take(Time time, Key key) {
    while (bits_of(time) > horizon_) [[unlikely]] {
      advance_towards(bits_of(time));
    }
    return table_.take(key);
  }

  /// It may also visit chains that have been taken.
  void for_each(const auto& visit) {
    table_.for_each(visit);
    for (const List& list : lists_) {
      std::size_t count = list.in_newest;
      for (Block* block = list.newest; block != nullptr; block = block->older, count = Block::capacity) {
        for (std::size_t at = 0; at < count; ++at) visit(block->entries[at].chains);
      }
    }
  }

  [[nodiscard]] std::size_t memory() const { return table_.memory() + pool_.memory(); }

 private:
  struct Entry {
    std::uint64_t time;
    Key key;
    EventChains chains;
  };
  struct Block {
    static constexpr std::size_t capacity = (Chunk::large - sizeof(void*)) / sizeof(Entry);

    // NOLINTNEXTLINE(*-member-init): `place_for` writes the entries.
    explicit Block(Block* previous) : older(previous) {}

    Block* older;
    union {
      std::array<Entry, capacity> entries;
    };
  };
  struct List {
    Block* newest = nullptr;
    std::uint32_t in_newest = Block::capacity;  ///< All older blocks are full.
    std::uint32_t blocks = 0;
  };

  static constexpr std::size_t lists_per_byte = 256;

  /// Times that are not negative have the same order as their bits.
  static std::uint64_t bits_of(Time time) { return std::bit_cast<std::uint64_t>(time + 0.0); }
  [[nodiscard]] Key if_in_table(Time time, Key key) const {
    return key & -Key{std::bit_cast<std::uint64_t>(time) <= horizon_};
  }
  /// For a time beyond the horizon: the highest byte in which it differs from that.
  [[nodiscard]] unsigned byte_for(std::uint64_t time) const {
    return static_cast<unsigned>(63 - std::countl_zero(time ^ horizon_)) / 8;
  }
  List& list_for(std::uint64_t time) {
    const unsigned byte = byte_for(time);
    return lists_[byte * lists_per_byte + (time >> (8 * byte)) % lists_per_byte];
  }

  /// Adds an event, and returns where its chains belong.
  [[gnu::always_inline]] EventChains& place_for(std::uint64_t time, Key key) {
    if (time <= horizon_) return table_.insert(key);
    List& list = list_for(time);
    if (list.in_newest == Block::capacity) [[unlikely]] {
      add_block(list);
    }
    const std::size_t at = list.in_newest++;
    __builtin_prefetch(&list.newest->entries[std::min(at + 3, Block::capacity - 1)].chains, 1);
    Entry& entry = list.newest->entries[at];
    entry.time = time;
    entry.key = key;
    return entry.chains;
  }
  void add_block(List& list);
  void advance_towards(std::uint64_t time);

  ChainTable table_;
  std::uint64_t horizon_ = 0;
  ChunkPool pool_{Pages::huge_page};
  std::vector<List> lists_ = std::vector<List>(sizeof(Time) * lists_per_byte);
};

}  // namespace weft::detail
