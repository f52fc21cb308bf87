// The memory of one LP's coroutine frames.
//
// A model has only a few sizes of frame, one for each of its process functions. So there is a free list for
// each exact size, and memory goes back to the system only when the pool is destroyed.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace weft::detail::processes {

class FramePool {
 public:
  /// Takes a frame from `pool`, or from the heap if that is null.
  static void* allocate_frame(FramePool* pool, std::size_t size);
  /// Returns a frame to where it came from.
  static void free_frame(void* frame, std::size_t size) noexcept;

  /// Memory that stays in use for as long as the pool exists.
  void* allocate_permanently(std::size_t size);

 private:
  struct FreeList;

  FreeList& list_for(std::size_t block_size);

  FreeList* lists_ = nullptr;
  std::byte* unused_ = nullptr;  // The rest of the newest chunk.
  std::size_t unused_size_ = 0;
  std::size_t total_size_ = 0;
  std::vector<std::unique_ptr<std::byte[]>> chunks_;
};

}  // namespace weft::detail::processes
