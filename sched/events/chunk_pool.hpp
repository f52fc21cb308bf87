// The blocks of memory in which buckets keep their events.
#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "pages.hpp"

namespace weft::detail {

struct Chunk {
  /// Small chunks keep many short buckets close together. A large one is a page: in a queue of gigabytes each
  /// chunk costs a walk of the page table, which is slower than reading all of it.
  static constexpr std::size_t small = 1024;
  static constexpr std::size_t large = 4096;

  Chunk* next;
  Chunk* after_next;  ///< For prefetching: one chunk is read faster than the next can come from memory.
};

/// Hands out chunks of either size, the most recently returned first, because that one is still in the cache.
class ChunkPool {
 public:
  Chunk* take(std::size_t size) {
    in_use_ += size;
    Shelf& shelf = shelf_for(size);
    if (shelf.free == nullptr) [[unlikely]] {
      return find(size);
    }
    return std::exchange(shelf.free, shelf.free->next);
  }

  void give_back(Chunk* chunk, std::size_t size) {
    in_use_ -= size;
    chunk->next = std::exchange(shelf_for(size).free, chunk);
  }

  /// Until called with null: takes the free chunks of `lender` before it asks for new memory, and keeps them.
  /// Neither pool may then be destroyed while the other's chunks are in use.
  void borrow_from(ChunkPool* lender) { lender_ = lender; }

  [[nodiscard]] std::size_t memory() const { return in_use_; }

 private:
  struct Shelf {
    Chunk* free = nullptr;
    std::vector<Pages> slabs;
    std::size_t carved = 0;  // Bytes of the last slab.

    Chunk* carve(std::size_t size);
  };

  Shelf& shelf_for(std::size_t size) { return shelves_[size == Chunk::small ? 0 : 1]; }

  Chunk* find(std::size_t size);

  std::size_t in_use_ = 0;
  ChunkPool* lender_ = nullptr;
  std::array<Shelf, 2> shelves_;
};

}  // namespace weft::detail
