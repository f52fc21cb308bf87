// The distance that keeps two threads' data from being shared by accident.
#pragma once

#include <cstddef>

namespace weft::detail {

inline constexpr std::size_t cache_line = 64;

/// Asks for a line in order to write it. Without `-march`, the compiler's own would ask only to read.
inline void prefetch_for_writing(const void* address) {
#ifdef __x86_64__
  asm volatile("prefetchw (%0)" : : "r"(address));
#else
  __builtin_prefetch(address, 1);
#endif
}

}  // namespace weft::detail
