// A ring buffer of trivially copyable items, addressed by positions that never repeat. It doubles when full.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "pages.hpp"

namespace weft::detail {

template <class T>
class Ring {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  /// Position 0 is never used, so that it can stand for "none".
  [[nodiscard]] std::uint64_t tail() const { return tail_; }
  [[nodiscard]] std::uint64_t head() const { return head_; }
  [[nodiscard]] std::uint64_t size() const { return head_ - tail_; }
  [[nodiscard]] bool empty() const { return head_ == tail_; }
  [[nodiscard]] std::uint64_t capacity() const { return mask_ + 1; }
  [[nodiscard]] std::size_t memory() const { return pages_.size(); }

  T& operator[](std::uint64_t position) const { return pages_.as<T>()[position & mask_]; }

  /// Up to `most` items from `position` on, as far as they are contiguous in memory.
  [[nodiscard]] std::span<T> stretch(std::uint64_t position, std::uint64_t most) const {
    return {&(*this)[position], std::min(std::min(most, head_ - position), mask_ + 1 - (position & mask_))};
  }

  /// Adds an uninitialised item at the head.
  T& append() {
    if (size() > mask_) [[unlikely]] {
      resize(2 * (mask_ + 1));
    }
    return append_reserved();
  }

  /// The same, if there is known to be room.
  T& append_reserved() { return (*this)[head_++]; }

  void reserve(std::uint64_t count) {
    if (count > capacity()) resize(std::bit_ceil(count));
  }

  /// Calls `visit(first, last)` for the positions from `first` to the head, a piece at a time. The memory of
  /// each large piece is then returned to the system, so that moving the items elsewhere needs little extra
  /// memory.
  template <class Visit>
  void consume(std::uint64_t first, Visit visit) {
    constexpr std::uint64_t piece = Pages::huge_page / sizeof(T) + 1;
    while (first != head_) {
      const std::span<T> items = stretch(first, piece);
      visit(first, first + items.size());
      if (items.size() == piece) return_to_system(std::as_writable_bytes(items));
      first += items.size();
    }
  }

  /// Returns a ring with the items from `position` on, which takes over this ring's memory. The earlier items
  /// stay in this ring, and are copied to new memory.
  Ring split_off(std::uint64_t position) {
    Ring earlier;
    earlier.skip_to(tail_);
    for (; tail_ != position; ++tail_) earlier.append() = (*this)[tail_];
    return std::exchange(*this, std::move(earlier));
  }

  void drop_before(std::uint64_t position) { tail_ = position; }
  void drop_from(std::uint64_t position) { head_ = position; }

  /// Advances an empty ring to `position`, if that lies ahead.
  void skip_to(std::uint64_t position) { tail_ = head_ = std::max(head_, position); }

  /// Drops the items before `position`, and halves the capacity if the ring was mostly empty. A ring cycles
  /// through its whole capacity however few items it holds, which would evict everything else from the cache.
  void drop_and_contract(std::uint64_t position) {
    constexpr std::size_t negligible = 16 << 10;  // Bytes.
    const bool is_sparse = 4 * size() < capacity() && capacity() * sizeof(T) > negligible;
    drop_before(position);
    if (is_sparse) resize(capacity() / 2);
  }

  /// Frees the memory of an empty ring.
  void shrink() {
    if (!empty() || memory() == least_capacity * sizeof(T)) return;
    pages_ = Pages(least_capacity * sizeof(T));
    mask_ = least_capacity - 1;
  }

 private:
  static constexpr std::uint64_t least_capacity = 16;

  [[gnu::noinline]] void resize(std::uint64_t capacity) {
    if (capacity * sizeof(T) <= memory()) return resize_in_place(capacity);
    Pages pages(capacity * sizeof(T));
    consume(tail_, [&](std::uint64_t first, std::uint64_t last) {
      std::memcpy(static_cast<void*>(pages.as<T>() + (first & (capacity - 1))), &(*this)[first],
                  (last - first) * sizeof(T));
    });
    pages_ = std::move(pages);
    mask_ = capacity - 1;
  }

  // No item is overwritten: a moved item goes to a slot that the old capacity lacks, or that no other item can
  // occupy.
  void resize_in_place(std::uint64_t capacity) {
    const std::uint64_t old_mask = std::exchange(mask_, capacity - 1);
    for (std::uint64_t at = tail_; at != head_; ++at) {
      if ((at & old_mask) != (at & mask_))
        std::memcpy(static_cast<void*>(&(*this)[at]), pages_.as<T>() + (at & old_mask), sizeof(T));
    }
  }

  Pages pages_{least_capacity * sizeof(T)};
  std::uint64_t mask_ = least_capacity - 1;
  std::uint64_t tail_ = 1;
  std::uint64_t head_ = 1;
};

}  // namespace weft::detail
