// Ctrl-C, and the signals with which a batch system ends a job or announces its end.
#pragma once

#include <atomic>
#include <csignal>
#include <cstdint>
#include <functional>
#include <list>

namespace weft::detail {

/// Installs a handler for one signal, and later restores the previous one.
class ScopedSignalHandler {
 public:
  ScopedSignalHandler(int signal, void (*handler)(int));
  ScopedSignalHandler(const ScopedSignalHandler&) = delete;
  ScopedSignalHandler& operator=(const ScopedSignalHandler&) = delete;
  ~ScopedSignalHandler() { sigaction(signal_, &previous_, nullptr); }

 private:
  int signal_;
  struct sigaction previous_{};
};

/// While it exists, the first signal that asks the process to end calls `interrupt`, in the signal handler. A
/// second SIGINT or SIGTERM kills the process. Only one guard may exist at a time.
class InterruptGuard {
 public:
  /// Those signals are SIGINT and SIGTERM. For a run that `saves` when it ends, they are also SIGXCPU and,
  /// unless it is ignored as under `nohup`, SIGHUP.
  explicit InterruptGuard(std::function<void()> interrupt = [] {}, bool saves = false);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard(InterruptGuard&&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  InterruptGuard& operator=(InterruptGuard&&) = delete;
  ~InterruptGuard();

  /// The first signal received, or 0.
  [[nodiscard]] int signal() const { return signal_; }

 private:
  static void request_end(int signal);
  static void request_end_or_kill(int signal);

  std::function<void()> interrupt_;
  mutable std::atomic<std::int64_t> first_request_ms_{0};  // When the first SIGINT or SIGTERM came.
  mutable std::atomic<int> signal_{0};
  std::list<ScopedSignalHandler> handlers_;
};

/// While it exists, SIGUSR1 and SIGUSR2 only request a checkpoint. Only one may exist at a time.
class SaveRequests {
 public:
  SaveRequests();

  /// Whether there has been a request since the last call.
  static bool take();

 private:
  ScopedSignalHandler first_;
  ScopedSignalHandler second_;
};

}  // namespace weft::detail
