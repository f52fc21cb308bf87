// Allocates objects of one type from the heap, many at a time. They are freed one by one, with `delete`.
//
// Otherwise the saved copies of a million LPs would be interleaved in memory with the nodes of the model's own
// containers. Those nodes would then be spread over many times as many pages, which would slow down every
// handler.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace weft::detail {

template <class Object>
class BurstAllocator {
 public:
  BurstAllocator() = default;
  BurstAllocator(const BurstAllocator&) = delete;
  BurstAllocator& operator=(const BurstAllocator&) = delete;
  ~BurstAllocator() { release(); }

  template <class... Arguments>
  std::unique_ptr<Object> make(const Arguments&... arguments) {
    if (unused_.empty()) refill();
    std::unique_ptr<Object> object(new (unused_.back()) Object{arguments...});
    unused_.pop_back();
    return object;
  }

  /// The bytes that are allocated for later objects.
  [[nodiscard]] std::size_t memory() const { return unused_.size() * sizeof(Object); }
  /// Frees that memory, and goes back to allocating one object at a time.
  void release() {
    for (Object* const storage : unused_) std::allocator<Object>().deallocate(storage, 1);
    unused_ = {};
    made_ = 0;
  }

 private:
  static constexpr std::size_t largest_burst = 256 << 10;  // Bytes.
  static constexpr std::size_t made_for_each_unused = 16;  // A minimum, so that little memory is wasted.

  void refill() {
    const std::size_t count = 1 + std::min(made_ / made_for_each_unused, largest_burst / sizeof(Object));
    unused_.reserve(count);
    while (unused_.size() < count) unused_.push_back(std::allocator<Object>().allocate(1));
    std::ranges::reverse(unused_);
    made_ += count;
  }

  std::vector<Object*> unused_;
  std::size_t made_ = 0;
};

}  // namespace weft::detail
