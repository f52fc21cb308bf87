// The size of a cache line, for padding that prevents false sharing.
#pragma once

#include <cstddef>

namespace weft::detail {

inline constexpr std::size_t cache_line = 64;

/// Prefetches a cache line for writing. Without `-march`, `__builtin_prefetch` would only prefetch it for
/// reading.
inline void prefetch_for_writing(const void* address) {
#ifdef __x86_64__
  asm volatile("prefetchw (%0)" : : "r"(address));
#else
  __builtin_prefetch(address, 1);
#endif
}

}  // namespace weft::detail
