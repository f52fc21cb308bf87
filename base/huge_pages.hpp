// Transparent huge pages for large arrays that come from the allocator.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>

namespace weft::detail {

inline constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

/// Asks the system to back `block` with huge pages, which saves page faults and TLB misses. It is only a hint.
/// It covers every page that the block touches, because a hint for a part of the allocator's mapping would
/// split that mapping, and `realloc` would then have to copy.
inline void prefer_huge_pages(void* block, std::size_t bytes) {
  if (bytes < huge_page_bytes) return;
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % static_cast<std::size_t>(getpagesize());
  madvise(static_cast<char*>(block) - offset, offset + bytes, MADV_HUGEPAGE);
}

}  // namespace weft::detail
