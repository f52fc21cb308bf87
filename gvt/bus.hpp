// Access to variables that workers share. On real threads it adds no cost. A virtual machine sees each access,
// charges time for it, and may run other workers first.
#pragma once

#include <coroutine>
#include <cstdint>

namespace weft::detail {

enum class Touch : std::uint8_t { read, write };

/// One worker's cache on a virtual machine.
class CacheModel {
 public:
  virtual ~CacheModel() = default;
  virtual void touch(const void* address, Touch touch) = 0;
  /// Returns whether the worker is suspended before this access. If so, `rest` is resumed before the worker
  /// does anything else.
  virtual bool preempt(const void* address, Touch touch, std::coroutine_handle<> rest) = 0;
};

class Bus {
  template <class Shared>
  struct Access;

 public:
  Bus() = default;
  explicit Bus(CacheModel& cache) : cache_(&cache) {}

  // Each notes one access, and returns its argument.
  template <class Shared>
  const Shared& read(const Shared& shared) const {
    return Access<const Shared>{cache_, shared, Touch::read}.await_resume();
  }
  template <class Shared>
  Shared& write(Shared& shared) const {
    return Access<Shared>{cache_, shared, Touch::write}.await_resume();
  }

  // The same for coroutines. Other workers may run before the access.
  template <class Shared>
  [[nodiscard]] auto reading(const Shared& shared) const {
    return Access<const Shared>{cache_, shared, Touch::read};
  }
  template <class Shared>
  [[nodiscard]] auto writing(Shared& shared) const {
    return Access<Shared>{cache_, shared, Touch::write};
  }

 private:
  template <class Shared>
  struct Access {
    CacheModel* cache;
    Shared& shared;
    Touch touch;

    [[nodiscard]] bool await_ready() const { return cache == nullptr; }
    [[nodiscard]] bool await_suspend(std::coroutine_handle<> rest) const {
      return cache->preempt(&shared, touch, rest);
    }
    Shared& await_resume()
        const {  // NOLINT(modernize-use-nodiscard): an access may be noted for its cost alone.
      if (cache != nullptr) [[unlikely]] {
        cache->touch(&shared, touch);
      }
      return shared;
    }
  };

  CacheModel* cache_ = nullptr;
};

}  // namespace weft::detail
