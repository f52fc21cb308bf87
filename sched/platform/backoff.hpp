// How an idle worker waits. It spins while the wait is likely to be short and no other thread needs its core.
// Then it yields, and then it sleeps. It never sleeps for long, because GVT cannot advance without it.
#pragma once

#include <sched.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <thread>

#include "../../base/spin_pause.hpp"
#include "../worker.hpp"

namespace weft::detail {

inline void sleep_for(Nanoseconds duration) { std::this_thread::sleep_for(std::chrono::nanoseconds(duration)); }

/// Stops workers from yielding while a foreign CPU-bound thread shares their cores.
///
/// Yielding to such a thread loses its whole time slice, whereas a sleeping thread gets its core back when it
/// wakes. Among workers, though, sleeping is several times slower than yielding. So one long yield is ignored,
/// but each that follows soon after another bans yielding for longer. The workers share one ban, because to a
/// worker that yields, workers that only sleep would look like a foreign thread. The atomics are relaxed, since
/// a lost update only changes how the workers wait.
class alignas(cache_line) YieldBan {
 public:
  [[nodiscard]] bool holds(Nanoseconds now) const { return now < until_.load(std::memory_order_relaxed); }

  void note_yield(Nanoseconds start, Nanoseconds end) {
    if (end - start < long_yield || holds(start)) return;
    const Nanoseconds last = length_.load(std::memory_order_relaxed);
    const bool is_repeated = holds(start - (end - start) - last);
    const Nanoseconds length = is_repeated ? std::min(4 * last + (end - start), longest_ban) : 0;
    length_.store(length, std::memory_order_relaxed);
    until_.store(end + length, std::memory_order_relaxed);
  }

 private:
  static constexpr Nanoseconds long_yield = 1'000'000;
  static constexpr Nanoseconds longest_ban = 400'000'000;

  std::atomic<Nanoseconds> until_{0};
  std::atomic<Nanoseconds> length_{0};
};

/// The time when each CPU last ran a worker. It distinguishes a yield to another worker from a yield to a
/// foreign thread. If CPUs share a slot, a foreign thread is only harder to detect. The atomics are relaxed, as
/// above.
class Heartbeats {
 public:
  /// Returns the time of this CPU's previous beat.
  Nanoseconds beat(Nanoseconds now) {
    return slots_[static_cast<unsigned>(sched_getcpu()) % slots_.size()].last.exchange(
        now, std::memory_order_relaxed);
  }

 private:
  struct alignas(cache_line) Slot {
    std::atomic<Nanoseconds> last{0};
  };
  std::array<Slot, 64> slots_;
};

class Backoff {
 public:
  /// The state that the workers of one platform share.
  struct Shared {
    YieldBan ban;
    Heartbeats heartbeats;
  };

  Backoff(bool core_is_shared, Shared& shared) : spin_(core_is_shared ? 0 : 30'000), shared_(shared) {}

  void after(Activity activity) {
    if (spin_ == 0) shared_.heartbeats.beat(wall_clock());
    if (activity == Activity::working) {
      since_ = 0;
      return;
    }
    const Nanoseconds now = wall_clock();
    if (since_ == 0) since_ = now;
    if (activity == Activity::waiting) since_ = std::max(since_, now - spin_);
    const Nanoseconds waited = now - since_;
    if (waited < spin_) return spin_pause();
    if (waited < longest_yielding && !shared_.ban.holds(now)) {
      std::this_thread::yield();
      const Nanoseconds back = wall_clock();
      shared_.ban.note_yield(spin_ == 0 ? std::max(now, shared_.heartbeats.beat(back)) : now, back);
    } else {
      sleep_for(std::clamp(waited / 8, shortest_sleep, longest_sleep));
    }
  }

 private:
  static constexpr Nanoseconds longest_yielding = 400'000;
  static constexpr Nanoseconds shortest_sleep = 10'000;
  static constexpr Nanoseconds longest_sleep = 500'000;

  Nanoseconds spin_;
  Nanoseconds since_ = 0;
  Shared& shared_;
};

}  // namespace weft::detail
