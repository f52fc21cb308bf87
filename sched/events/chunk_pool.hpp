// The blocks of memory in which buckets keep their events.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "pages.hpp"

namespace weft::detail {

struct Chunk {
  /// Small chunks keep many short buckets close together. A large chunk is one page. In a queue of gigabytes,
  /// each chunk costs a page-table walk, which takes longer than reading the whole chunk.
  static constexpr std::size_t small = 1024;
  static constexpr std::size_t large = 4096;

  Chunk* next;
  /// For prefetching two ahead, since reading a chunk is faster than fetching the next from memory.
  Chunk* after_next;
};

/// Hands out chunks of either size, the most recently returned first, because that one is still in the cache.
/// Small chunks are made by splitting a large one.
class ChunkPool {
 public:
  /// Beyond what `memory` reports, the pool may keep about `slack` bytes resident in free chunks. As much again
  /// may be resident in the unused part of a slab, which the system may back with a huge page.
  explicit ChunkPool(std::size_t slack) : slack_(std::max(slack, smallest_slab)) {}

  Chunk* take(std::size_t size) {
    if (free_list_for(size).first == nullptr) [[unlikely]] {
      replenish(size);
    }
    in_use_ += size;
    return free_list_for(size).pop();
  }

  void give_back(Chunk* chunk, std::size_t size) {
    in_use_ -= size;
    free_list_for(size).push(chunk);
  }

  /// Makes this pool take the free chunks of `lender`, permanently, before it allocates new memory. Pass null
  /// to stop. Afterwards, neither pool may be destroyed while the other's chunks are in use.
  void borrow_from(ChunkPool* lender) { lender_ = lender; }

  /// The bytes of the chunks that are in use.
  [[nodiscard]] std::size_t memory() const { return in_use_; }
  /// Returns the free large chunks to the system. Free small chunks are kept, but each bucket leaves at most a
  /// few.
  void release_memory();
  /// Calls `release_memory` if the free large chunks exceed the slack. Call it occasionally after giving chunks
  /// back.
  void trim() {
    if (free_list_for(Chunk::large).count * Chunk::large > slack_) release_memory();
  }

 private:
  static constexpr std::size_t smallest_slab = 8 * Chunk::large;

  // The free chunks of one size.
  struct FreeList {
    Chunk* first = nullptr;
    std::size_t count = 0;

    void push(void* chunk) {
      static_cast<Chunk*>(chunk)->next = std::exchange(first, static_cast<Chunk*>(chunk));
      ++count;
    }
    Chunk* pop() {
      --count;
      return std::exchange(first, first->next);
    }
  };

  FreeList& free_list_for(std::size_t size) { return free_lists_[size == Chunk::small ? 0 : 1]; }

  void replenish(std::size_t size);
  void* take_untouched();

  std::array<FreeList, 2> free_lists_;
  std::size_t in_use_ = 0;
  std::size_t slack_;
  ChunkPool* lender_ = nullptr;
  std::vector<std::span<std::byte>> untouched_;  // Parts of slabs that are yet to be cut into chunks.
  std::vector<Pages> slabs_;
};

}  // namespace weft::detail
