#include "pending_chains.hpp"

#include <new>
#include <utility>

namespace weft::detail {

void PendingChains::add_block(List& list) {
  list = {new (pool_.take(Chunk::large)) Block(list.newest), 0, list.blocks + 1};
}

// All earlier lists are empty, so the horizon may move into the range of the list that `time` belongs to.
void PendingChains::advance_towards(std::uint64_t time) {
  constexpr std::size_t longest_for_table = 4096;  // The table then fits in a core's own cache.
  // Events that are sent within the horizon go straight to the table. So the range that it gains is at most a
  // sixteenth of the time so far, however few events that range has now.
  constexpr unsigned highest_byte_for_table = 6;
  const unsigned byte = byte_for(time);
  const std::uint64_t lower_bytes = (std::uint64_t{1} << (8 * byte)) - 1;
  const List list = std::exchange(list_for(time), {});
  const bool enters_table =
      list.blocks <= longest_for_table / Block::capacity && byte <= highest_byte_for_table;
  // `time` is the earliest in the list. Splitting by the differences from it moves tied events only once.
  horizon_ = enters_table ? time | lower_bytes : time;

  table_.rewind();
  std::size_t count = list.in_newest;
  for (Block* block = list.newest; block != nullptr; count = Block::capacity) {
    const Block& next = block->older != nullptr ? *block->older : *block;
    for (std::size_t at = 0; at < count; ++at) {
      if (block->entries[at].time <= horizon_) table_.prefetch_bucket(block->entries[at].key);
    }
    for (std::size_t at = 0; at < count; ++at) {
      __builtin_prefetch(&next.entries[at]);
      const Entry& entry = block->entries[at];
      place_for(entry.time, entry.key) = entry.chains;
    }
    pool_.give_back(new (std::exchange(block, block->older)) Chunk, Chunk::large);
  }
}

}  // namespace weft::detail
