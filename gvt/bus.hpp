// The way to variables that workers share. On threads it adds nothing to an access. A virtual machine sees each
// one, charges for it, and may let other workers go first.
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
  /// Says whether the worker is held up before that access. If so, `rest` is resumed before it does anything
  /// else.
  virtual bool preempt(const void* address, Touch touch, std::coroutine_handle<> rest) = 0;
};

class Bus {
  template <class Shared>
  struct Access;

 public:
  Bus() = default;
  explicit Bus(CacheModel& cache) : cache_(&cache) {}

  // Each returns its argument, for one access.
  template <class Shared>
  const Shared& read(const Shared& shared) const {
    return Access<const Shared>{cache_, shared, Touch::read}.await_resume();
  }
  template <class Shared>
  Shared& write(Shared& shared) const {
    return Access<Shared>{cache_, shared, Touch::write}.await_resume();
  }

  // The same, to be awaited. Other workers may act first.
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
