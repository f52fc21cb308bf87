// Briefly caches a value that is slow to read from the system, so that a program can start many small
// simulations in quick succession.
#pragma once

#include <atomic>
#include <chrono>

#include "../base/forks.hpp"

namespace weft::detail {

/// Any thread may use it. It takes no lock, so it also works in a child that was forked at any moment, and it
/// has no destructor, so it works while the program exits.
template <class Value>
class RecentFigure {
 public:
  using Clock = std::chrono::steady_clock;

  /// Reading the files takes about 0.1 ms, which is then 1% of the time. Limits change far more rarely, and a
  /// process can fill only some tens of megabytes in that time.
  static constexpr std::chrono::milliseconds lifetime{10};

  /// Returns the cached value, or else calls `read`. A forked child reads again, because it may have been moved
  /// to another control group.
  Value get(const auto& read, Clock::time_point now = Clock::now()) {
    // Each acquire pairs with a release in `set`, so the value is at least as new as the expiry and the fork
    // count.
    const bool is_valid = now.time_since_epoch().count() < expiry_.load(std::memory_order_acquire) &&
                          forks_.load(std::memory_order_acquire) == forks_so_far();
    return is_valid ? value_.load(std::memory_order_relaxed) : set(read(), now);
  }

 private:
  static_assert(std::atomic<Value>::is_always_lock_free);

  /// Caches a value that was read at `now`, and returns it.
  Value set(Value value, Clock::time_point now) {
    value_.store(value, std::memory_order_relaxed);
    forks_.store(forks_so_far(), std::memory_order_release);
    expiry_.store((now + lifetime).time_since_epoch().count(), std::memory_order_release);
    return value;
  }

  std::atomic<Value> value_{};
  std::atomic<Clock::rep> expiry_ = Clock::duration::min().count();
  std::atomic<unsigned> forks_ = 0;
};

}  // namespace weft::detail
