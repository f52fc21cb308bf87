#include "interrupt_guard.hpp"

#include <ctime>
#include <utility>

namespace weft::detail {
namespace {

// `timeout` signals a process and then its group, so one request can arrive twice in quick succession.
constexpr std::int64_t echo_ms = 200;

// A signal handler has no user argument, so it needs globals to find the run.
std::atomic<const InterruptGuard*> active_guard{nullptr};  // NOLINT(*-avoid-non-const-global-variables)
std::atomic<bool> is_save_requested{false};                // NOLINT(*-avoid-non-const-global-variables)

// Unlike the standard clocks, clock_gettime is promised to be safe in a signal handler.
std::int64_t now_ms() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (std::int64_t{now.tv_sec} * 1000) + (now.tv_nsec / 1'000'000);
}

bool is_ignored(int signal) {
  struct sigaction action{};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

void request_save(int /*signal*/) { is_save_requested = true; }

}  // namespace

ScopedSignalHandler::ScopedSignalHandler(int signal, void (*handler)(int)) : signal_(signal) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  sigaction(signal, &action, &previous_);
}

InterruptGuard::InterruptGuard(std::function<void()> interrupt, bool saves) : interrupt_(std::move(interrupt)) {
  active_guard = this;
  // These two never kill: the kernel repeats SIGXCPU every second, and a closed terminal can send SIGHUP twice.
  if (saves) handlers_.emplace_back(SIGXCPU, request_end);
  if (saves && !is_ignored(SIGHUP)) handlers_.emplace_back(SIGHUP, request_end);
  for (const int signal : {SIGINT, SIGTERM}) handlers_.emplace_back(signal, request_end_or_kill);
}

InterruptGuard::~InterruptGuard() {
  handlers_.clear();
  active_guard = nullptr;
}

void InterruptGuard::request_end(int signal) {
  const InterruptGuard* guard = active_guard;
  int none = 0;
  if (guard != nullptr && guard->signal_.compare_exchange_strong(none, signal)) guard->interrupt_();
}

void InterruptGuard::request_end_or_kill(int signal) {
  const InterruptGuard* guard = active_guard;
  if (guard == nullptr) return;
  const std::int64_t now = now_ms();
  std::int64_t first = 0;
  if (guard->first_request_ms_.compare_exchange_strong(first, now)) {
    request_end(signal);
  } else if (now - first > echo_ms) {
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
  }
}

SaveRequests::SaveRequests() : first_(SIGUSR1, request_save), second_(SIGUSR2, request_save) {}

bool SaveRequests::take() { return is_save_requested.exchange(false); }

}  // namespace weft::detail
