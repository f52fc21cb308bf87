// Ctrl-C, and the SIGTERM with which a batch scheduler ends a job.
#pragma once

#include <array>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <functional>

namespace weft::detail {

/// While it lives, the first SIGINT or SIGTERM calls `interrupt`, in the signal handler, and a later one kills
/// the process. One at a time.
class InterruptGuard {
 public:
  explicit InterruptGuard(std::function<void()> interrupt = [] {});
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard(InterruptGuard&&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  InterruptGuard& operator=(InterruptGuard&&) = delete;
  ~InterruptGuard();

  /// The first one, or 0.
  [[nodiscard]] int signal() const { return signal_; }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM};

  static void on_signal(int signal);

  std::function<void()> interrupt_;
  mutable std::atomic<std::int64_t> first_signal_ms_{0};
  mutable std::atomic<int> signal_{0};
  std::array<struct sigaction, signals.size()> previous_{};
};

}  // namespace weft::detail
