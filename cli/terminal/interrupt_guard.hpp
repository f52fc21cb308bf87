// Ctrl-C.
#pragma once

#include <atomic>
#include <csignal>
#include <cstdint>
#include <functional>

namespace weft::detail {

/// While it lives, the first SIGINT calls `interrupt`, in the signal handler, and a later one kills the
/// process. One at a time.
class InterruptGuard {
 public:
  explicit InterruptGuard(std::function<void()> interrupt);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard(InterruptGuard&&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  InterruptGuard& operator=(InterruptGuard&&) = delete;
  ~InterruptGuard();

 private:
  static void on_signal(int signal);

  std::function<void()> interrupt_;
  mutable std::atomic<std::int64_t> first_signal_ms_{0};
  struct sigaction previous_{};
};

}  // namespace weft::detail
