// Raw memory for the engine's big arrays.
#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace weft::detail {

/// Uninitialised memory, aligned to a cache line. A large block gets its own mapping, backed by huge pages if
/// the system has them. It is placed on the NUMA node of the thread that first touches it.
class Pages {
 public:
  static constexpr std::size_t huge_page = std::size_t{2} << 20;

  Pages() = default;
  /// If `is_sparse`, most of the block will never be touched, so it may be larger than the machine's memory.
  explicit Pages(std::size_t bytes, bool is_sparse = false);
  Pages(Pages&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Pages& operator=(Pages&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages();

  template <class T>
  [[nodiscard]] T* as() const {
    return static_cast<T*>(data_);
  }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Lets the system take back the whole pages in `memory`. They lose their contents, and may be used again.
void return_to_system(std::span<std::byte> memory);

/// Has the allocator return its free pages to the system, where it can. This may take milliseconds.
void trim_heap();

}  // namespace weft::detail
