#include "frame_pool.hpp"

#include <algorithm>
#include <new>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, size)
#define ASAN_UNPOISON_MEMORY_REGION(address, size)
#endif

namespace weft::detail::processes {
namespace {

constexpr std::size_t aligned_for_new(std::size_t size) {
  constexpr std::size_t alignment = __STDCPP_DEFAULT_NEW_ALIGNMENT__;
  return (size + alignment - 1) / alignment * alignment;
}

// A frame is followed by a pointer. While the frame is in use, that points to its free list. While the frame is
// free, it points to the next free one.
void** trailer_of(void* frame, std::size_t block_size) {
  return reinterpret_cast<void**>(static_cast<std::byte*>(frame) + block_size) - 1;
}

}  // namespace

struct FramePool::FreeList {
  std::size_t block_size;
  void* first;
  FreeList* next_list;
};

void* FramePool::allocate_frame(FramePool* pool, std::size_t size) {
  const std::size_t block_size = aligned_for_new(size + sizeof(void*));
  FreeList* const list = pool != nullptr ? &pool->list_for(block_size) : nullptr;
  void* frame = nullptr;
  if (list == nullptr) {
    frame = ::operator new(block_size);
  } else if (list->first == nullptr) {
    frame = pool->allocate_permanently(block_size);
  } else {
    frame = list->first;
    list->first = *trailer_of(frame, block_size);
    ASAN_UNPOISON_MEMORY_REGION(frame, block_size);
  }
  *trailer_of(frame, block_size) = list;
  return frame;
}

void FramePool::free_frame(void* frame, std::size_t size) noexcept {
  const std::size_t block_size = aligned_for_new(size + sizeof(void*));
  auto* const list = static_cast<FreeList*>(*trailer_of(frame, block_size));
  if (list == nullptr) return ::operator delete(frame);
  *trailer_of(frame, block_size) = list->first;
  list->first = frame;
  ASAN_POISON_MEMORY_REGION(frame, block_size - sizeof(void*));
}

void* FramePool::allocate_permanently(std::size_t size) {
  // Chunks grow with the pool, so that a simulation of many LPs with few processes each wastes little.
  constexpr std::size_t largest_chunk = 64 << 10;
  size = aligned_for_new(size);
  if (size > unused_size_) {
    const std::size_t chunk_size = std::max(size, std::min(total_size_ / 4, largest_chunk));
    unused_ = chunks_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(chunk_size)).get();
    unused_size_ = chunk_size;
    total_size_ += chunk_size;
  }
  unused_size_ -= size;
  unused_ += size;
  return unused_ - size;
}

FramePool::FreeList& FramePool::list_for(std::size_t block_size) {
  for (FreeList* list = lists_; list != nullptr; list = list->next_list) {
    if (list->block_size == block_size) return *list;
  }
  lists_ = new (allocate_permanently(sizeof(FreeList))) FreeList{block_size, nullptr, lists_};
  return *lists_;
}

}  // namespace weft::detail::processes
