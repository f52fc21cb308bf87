// The settings of a thread that change the results of its arithmetic: the direction of rounding, flushing to
// zero, the precision of the x87 unit, and which exceptions trap. The flags of raised exceptions are not
// included.
#pragma once

#include <cfenv>
#include <cstdint>

namespace weft::detail {

class FloatingPointMode {
 public:
  static FloatingPointMode of_this_thread() { return FloatingPointMode(read()); }

  /// Sets this mode on the calling thread.
  void apply() const {
    if (read() != bits_) write(bits_);
  }

  /// The processor's control bits.
  [[nodiscard]] std::uint64_t bits() const { return bits_; }

  friend bool operator==(const FloatingPointMode&, const FloatingPointMode&) = default;

 private:
  explicit FloatingPointMode(std::uint64_t bits) : bits_(bits) {}

  // `fegetenv` is many times slower, and its result cannot be compared.
#if defined(__x86_64__)
  static constexpr std::uint32_t exception_flags = 0x3F;

  static std::uint64_t read() {
    std::uint32_t sse = 0;
    std::uint16_t x87 = 0;
    asm volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
    return std::uint64_t{x87} << 32 | (sse & ~exception_flags);
  }
  // An x87 exception that has been raised would trap as soon as it is unmasked, so those flags are cleared.
  static void write(std::uint64_t bits) {
    std::uint32_t sse = 0;
    asm volatile("stmxcsr %0" : "=m"(sse));
    sse = (sse & exception_flags) | static_cast<std::uint32_t>(bits);
    const auto x87 = static_cast<std::uint16_t>(bits >> 32);
    asm volatile("ldmxcsr %0\n\tfnclex\n\tfldcw %1" : : "m"(sse), "m"(x87) : "memory");
  }
#elif defined(__aarch64__)
  static std::uint64_t read() {
    std::uint64_t bits = 0;
    asm volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
  }
  static void write(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits) : "memory"); }
#else
  static std::uint64_t read() { return static_cast<std::uint64_t>(std::fegetround()); }
  static void write(std::uint64_t bits) { std::fesetround(static_cast<int>(bits)); }
#endif

  std::uint64_t bits_;
};

/// Restores the calling thread's current mode at the end of the scope.
class FloatingPointGuard {
 public:
  FloatingPointGuard() = default;
  /// Also sets `mode` until the end of the scope.
  explicit FloatingPointGuard(FloatingPointMode mode) { mode.apply(); }
  FloatingPointGuard(const FloatingPointGuard&) = delete;
  FloatingPointGuard& operator=(const FloatingPointGuard&) = delete;
  ~FloatingPointGuard() { before_.apply(); }

 private:
  FloatingPointMode before_ = FloatingPointMode::of_this_thread();
};

}  // namespace weft::detail
