#include "weft/sched/events/bucket.hpp"

#include <algorithm>

namespace weft::detail {

// Slabs start small, so that a small simulation stays cheap, and grow to a few huge pages.
ChunkPool::Chunk* ChunkPool::carve() {
  constexpr std::size_t first_slab = 32 * chunk_size;
  constexpr std::size_t largest_slab = 4 * Pages::huge_page;
  if (slabs_.empty() || carved_ == slabs_.back().size()) {
    slabs_.emplace_back(slabs_.empty() ? first_slab : std::min(4 * slabs_.back().size(), largest_slab));
    carved_ = 0;
  }
  return reinterpret_cast<Chunk*>(slabs_.back().as<std::byte>() + std::exchange(carved_, carved_ + chunk_size));
}

}  // namespace weft::detail
