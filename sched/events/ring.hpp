// A queue of trivially copyable items, addressed by positions that never repeat. It doubles when full.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>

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
  [[nodiscard]] std::size_t memory() const { return pages_.size(); }

  T& operator[](std::uint64_t position) const { return pages_.as<T>()[position & mask_]; }

  /// Up to `most` items from `position` on: those that lie next to each other in memory.
  [[nodiscard]] std::span<const T> stretch(std::uint64_t position, std::uint64_t most) const {
    return {&(*this)[position], std::min(std::min(most, head_ - position), mask_ + 1 - (position & mask_))};
  }

  /// Adds an uninitialised item at the head.
  T& append() {
    if (size() > mask_) [[unlikely]] {
      resize(2 * (mask_ + 1));
    }
    return (*this)[head_++];
  }

  void drop_before(std::uint64_t position) { tail_ = position; }
  void drop_from(std::uint64_t position) { head_ = position; }

  /// Makes an empty ring go on from `position`, if that lies ahead.
  void skip_to(std::uint64_t position) { tail_ = head_ = std::max(head_, position); }

  void shrink() {
    if (empty()) resize(least_capacity);
  }

 private:
  static constexpr std::uint64_t least_capacity = 16;

  [[gnu::noinline]] void resize(std::uint64_t capacity) {
    Pages pages(capacity * sizeof(T));
    for (std::uint64_t position = tail_; position != head_; ++position) {
      std::memcpy(static_cast<void*>(pages.as<T>() + (position & (capacity - 1))), &(*this)[position],
                  sizeof(T));
    }
    pages_ = std::move(pages);
    mask_ = capacity - 1;
  }

  Pages pages_{least_capacity * sizeof(T)};
  std::uint64_t mask_ = least_capacity - 1;
  std::uint64_t tail_ = 1;
  std::uint64_t head_ = 1;
};

}  // namespace weft::detail
