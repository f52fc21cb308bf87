#include "chunk_pool.hpp"

#include <algorithm>

namespace weft::detail {

Chunk* ChunkPool::find(std::size_t size) {
  if (lender_ != nullptr) {
    if (Chunk*& free = lender_->shelf_for(size).free) return std::exchange(free, free->next);
  }
  return shelf_for(size).carve(size);
}

// Slabs start small, so that a small simulation stays cheap, and grow to a few huge pages.
Chunk* ChunkPool::Shelf::carve(std::size_t size) {
  constexpr std::size_t first_chunks = 32;
  const std::size_t largest_slab = size / Chunk::small * Pages::huge_page;
  if (slabs.empty() || carved == slabs.back().size()) {
    slabs.emplace_back(slabs.empty() ? first_chunks * size : std::min(4 * slabs.back().size(), largest_slab));
    carved = 0;
  }
  return reinterpret_cast<Chunk*>(slabs.back().as<std::byte>() + std::exchange(carved, carved + size));
}

}  // namespace weft::detail
