// Aligned allocation, done by padding an ordinary allocation.
//
// glibc's aligned allocation bypasses its per-thread cache, and splits and merges free blocks each time. A new
// simulation needs about ten aligned blocks, and that took as long as a hundred events.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>

namespace weft::detail {

/// `alignment` must be a power of two, and at least the alignment of an ordinary allocation.
inline void* allocate_aligned(std::size_t bytes, std::size_t alignment) {
  auto* const whole = static_cast<std::byte*>(::operator new(bytes + alignment));
  std::byte* const block = whole + (alignment - reinterpret_cast<std::uintptr_t>(whole) % alignment);
  std::memcpy(block - sizeof whole, static_cast<const void*>(&whole), sizeof whole);
  return block;
}

inline void free_aligned(void* block) noexcept {
  if (block == nullptr) return;
  void* whole = nullptr;
  std::memcpy(static_cast<void*>(&whole), static_cast<std::byte*>(block) - sizeof whole, sizeof whole);
  ::operator delete(whole);
}

/// A base class that makes `new` and `delete` use these functions, for classes that are aligned to cache lines.
struct OnAlignedHeap {
  static void* operator new(std::size_t bytes, std::align_val_t alignment) {
    return allocate_aligned(bytes, static_cast<std::size_t>(alignment));
  }
  static void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { free_aligned(block); }
};

}  // namespace weft::detail
