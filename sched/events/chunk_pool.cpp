#include "chunk_pool.hpp"

#include <algorithm>
#include <bit>

namespace weft::detail {

// Adds at least one chunk to an empty free list.
void ChunkPool::replenish(std::size_t size) {
  FreeList& free_list = free_list_for(size);
  if (lender_ != nullptr && lender_->free_list_for(size).first != nullptr) {
    free_list.push(lender_->free_list_for(size).pop());
  } else if (size == Chunk::large) {
    free_list.push(take_untouched());
  } else {
    if (free_list_for(Chunk::large).first == nullptr) replenish(Chunk::large);
    auto* const large = reinterpret_cast<std::byte*>(free_list_for(Chunk::large).pop());
    for (std::size_t end = Chunk::large; end > 0; end -= size) free_list.push(large + end - size);
  }
}

// Slabs start small, so that a small simulation stays cheap, and grow to a few huge pages.
void* ChunkPool::take_untouched() {
  if (untouched_.empty()) {
    const std::size_t largest = std::min(std::bit_floor(slack_), 4 * Pages::huge_page);
    const std::size_t wanted = slabs_.empty() ? 0 : std::min(4 * slabs_.back().size(), largest);
    const Pages& slab = slabs_.emplace_back(std::max(smallest_slab, wanted));
    untouched_.emplace_back(slab.as<std::byte>(), slab.size());
  }
  std::byte* const chunk = untouched_.back().data();
  untouched_.back() = untouched_.back().subspan(Chunk::large);
  if (untouched_.back().empty()) untouched_.pop_back();
  return chunk;
}

void ChunkPool::release_memory() {
  constexpr std::size_t size = Chunk::large;
  std::vector<std::byte*> free(free_list_for(size).count);
  for (std::byte*& chunk : free) chunk = reinterpret_cast<std::byte*>(free_list_for(size).pop());
  std::ranges::sort(free);
  for (std::size_t first = 0, end = 1; first < free.size(); first = end++) {
    while (end < free.size() && free[end] == free[end - 1] + size) ++end;
    return_to_system(untouched_.emplace_back(free[first], (end - first) * size));
  }
}

}  // namespace weft::detail
