// Brings an LP into the cache shortly before its event is handled.
//
// A state that holds containers has most of its data elsewhere, so that is prefetched in a second step. The
// state's type is not known here. Instead, every word that looks like an address is taken for one. A wrong
// guess only wastes a little time, since a prefetch cannot fault.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "../../base/cache_line.hpp"
#include "../../gvt/stamp.hpp"

namespace weft::detail {

class LpPrefetcher {
 public:
  /// One that prefetches nothing.
  LpPrefetcher() = default;
  /// The LPs lie `stride` bytes apart, from `lps` on. The state of each begins at `state_offset`, which is a
  /// multiple of 8.
  LpPrefetcher(const void* lps, std::size_t stride, std::size_t lp_size, std::size_t state_offset)
      : lps_(static_cast<const std::byte*>(lps)),
        stride_(stride),
        state_offset_(state_offset),
        end_(std::min(lp_size, 3 * cache_line)) {}

  /// Looking for addresses takes a few nanoseconds, which is wasted if all states are in the cache anyway.
  void follow_pointers(bool wanted) { follows_pointers_ = wanted; }
  [[nodiscard]] bool follows_pointers() const { return follows_pointers_; }

  /// The lines are not fetched in rising order. That would make the hardware continue into the next LPs, which
  /// may belong to other workers.
  void prefetch(LpId id) const {
    const std::byte* const lp = lps_ + id * stride_;
    if (end_ > cache_line) prefetch_for_writing(lp + cache_line);
    prefetch_for_writing(lp);
    if (end_ > 2 * cache_line) prefetch_for_writing(lp + 2 * cache_line);
  }

  /// Prefetches what the LP's state points to. It reads the state, so only the LP's owner may call it. A
  /// container may have marked its unused bytes for AddressSanitizer, which is why that is turned off.
  [[gnu::no_sanitize_address]] void prefetch_contents(LpId id) const {
    constexpr std::uint64_t least_address = std::uint64_t{1} << 22;
    constexpr std::uint64_t end_of_addresses = std::uint64_t{1} << 48;
    const std::byte* const lp = lps_ + id * stride_;
    for (std::size_t offset = state_offset_; offset < end_; offset += sizeof(void*)) {
      const void* pointer = nullptr;
      __builtin_memcpy(static_cast<void*>(&pointer), lp + offset, sizeof pointer);
      const auto address = reinterpret_cast<std::uintptr_t>(pointer);
      if (address >= least_address && address < end_of_addresses) __builtin_prefetch(pointer, 1);
    }
    asm volatile("");  // GCC removes calls of a function whose only effects are prefetches.
  }

 private:
  const std::byte* lps_ = nullptr;
  std::size_t stride_ = 0;
  std::size_t state_offset_ = 0;
  std::size_t end_ = 0;  // How many bytes of an LP are prefetched.
  bool follows_pointers_ = false;
};

}  // namespace weft::detail
