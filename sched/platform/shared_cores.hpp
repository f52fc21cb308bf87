// More workers than cores. Switching threads takes longer than a short step, so whichever thread has a core
// steps all the workers of that core in turn. Each worker still has a thread, so one whose handler blocks holds
// up no other.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "backoff.hpp"

namespace weft::detail {

class SharedCores {
 public:
  /// Workers `cores` apart share one.
  SharedCores(std::span<const std::unique_ptr<Worker>> workers, unsigned cores)
      : workers_(workers), cores_(cores), claims_(workers.size()) {}

  /// For the thread of `own`, until the run is finished.
  void work(WorkerId own, Backoff& backoff) {
    constexpr Nanoseconds longest_spin = 20'000;
    for (Nanoseconds idle_since = 0;;) {
      const Round round = step_all(own % cores_);
      if (round.activity == Activity::finished) return;
      if (round.activity == Activity::working) {
        idle_since = 0;
      } else if (!round.has_missed_one) {  // Another thread of this core could do no more.
        const Nanoseconds now = wall_clock();
        if (idle_since == 0) idle_since = now;
        if (now - idle_since < longest_spin) continue;
      }
      backoff.after(round.activity);
    }
  }

 private:
  struct alignas(cache_line) Claim {
    std::atomic<bool> is_taken{false};
  };
  struct Round {
    Activity activity = Activity::idle;
    bool has_missed_one = false;
  };

  // A worker whose step throws stays taken.
  Round step_all(WorkerId first) {
    Round round;
    for (std::size_t id = first; id < workers_.size(); id += cores_) {
      Worker& worker = *workers_[id];
      if (worker.run().is_finished()) return {Activity::finished};
      if (claims_[id].is_taken.exchange(true, std::memory_order_acquire)) {
        round.has_missed_one = true;
        continue;
      }
      worker.resume();
      round.activity = std::min(round.activity, worker.step());
      claims_[id].is_taken.store(false, std::memory_order_release);
    }
    return round;
  }

  std::span<const std::unique_ptr<Worker>> workers_;
  unsigned cores_;
  std::vector<Claim> claims_;
};

}  // namespace weft::detail
