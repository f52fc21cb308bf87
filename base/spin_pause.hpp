// For loops that wait for another thread without sleeping.
#pragma once

namespace weft::detail {

/// Tells the processor that this thread is waiting. That leaves the core to an SMT sibling, and saves power.
inline void spin_pause() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("isb");  // Most Arm servers have no SMT, and there `yield` does nothing.
#endif
}

}  // namespace weft::detail
