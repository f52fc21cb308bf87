#include "interrupt_guard.hpp"

#include <ctime>
#include <utility>

namespace weft::detail {
namespace {

// `timeout` signals a process and then its group, so one request can arrive twice in quick succession.
constexpr std::int64_t echo_ms = 200;

// A signal handler takes no argument of ours, so it has no other way to find the run.
std::atomic<const InterruptGuard*> active_guard{nullptr};  // NOLINT(*-avoid-non-const-global-variables)

// Unlike the standard clocks, clock_gettime is promised to be safe in a signal handler.
std::int64_t now_ms() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (std::int64_t{now.tv_sec} * 1000) + (now.tv_nsec / 1'000'000);
}

}  // namespace

InterruptGuard::InterruptGuard(std::function<void()> interrupt) : interrupt_(std::move(interrupt)) {
  active_guard = this;
  struct sigaction action{};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (std::size_t index = 0; index < signals.size(); ++index)
    sigaction(signals[index], &action, &previous_[index]);
}

InterruptGuard::~InterruptGuard() {
  for (std::size_t index = 0; index < signals.size(); ++index)
    sigaction(signals[index], &previous_[index], nullptr);
  active_guard = nullptr;
}

void InterruptGuard::on_signal(int signal) {
  const InterruptGuard* guard = active_guard;
  if (guard == nullptr) return;
  const std::int64_t now = now_ms();
  std::int64_t first = 0;
  if (guard->first_signal_ms_.compare_exchange_strong(first, now)) {
    guard->signal_ = signal;
    guard->interrupt_();
  } else if (now - first > echo_ms) {
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
  }
}

}  // namespace weft::detail
