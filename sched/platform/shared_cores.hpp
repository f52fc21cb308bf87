// Runs more workers than there are cores. A context switch takes longer than a short step, so whichever thread
// is running on a core steps all the workers of that core in turn. Each worker still has a thread, so a handler
// that blocks holds up only its own worker.
//
// Most steps go to the worker that is furthest behind, because it can handle a whole batch and is seldom rolled
// back.
#pragma once

#include <algorithm>
#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "../../base/race_annotations.hpp"
#include "backoff.hpp"

namespace weft::detail {

class SharedCores {
 public:
  /// Threads whose numbers are equal modulo `cores` share a core, and step a range of consecutive workers.
  /// Those workers have neighbouring LPs, which hardware prefetching would otherwise pull from core to core.
  SharedCores(std::span<const std::unique_ptr<Worker>> workers, unsigned cores)
      : workers_(workers), cores_(cores), claims_(workers.size()) {}

  /// The loop of worker `own`'s thread. It returns when the launch is finished.
  void work(WorkerId own, Backoff& backoff) {
    constexpr Nanoseconds longest_spin = 20'000;
    std::vector<Laggard> laggards;
    for (Nanoseconds idle_since = 0;;) {
      const Round round = step_all(own % cores_);
      if (round.activity == Activity::finished) return;
      if (round.activity == Activity::working) {
        idle_since = 0;
        step_laggards(own % cores_, laggards);
      } else if (!round.has_missed_one) {  // Another thread on this core could not do more.
        const Nanoseconds now = wall_clock();
        if (idle_since == 0) idle_since = now;
        if (now - idle_since < longest_spin) {
          spin_pause();
          continue;
        }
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

  struct Laggard {
    Time clock;
    std::size_t id;
  };

  [[nodiscard]] std::size_t first_on(std::size_t core) const {
    return workers_.size() / cores_ * core + std::min(core, workers_.size() % cores_);
  }

  // Returns nothing if another thread is stepping the worker. A worker whose step throws stays claimed.
  std::optional<Activity> step(std::size_t id) {
    Worker& worker = *workers_[id];
    if (worker.launch().is_finished()) return Activity::finished;
    if (claims_[id].is_taken.exchange(true, std::memory_order_acquire)) return std::nullopt;
    announce_acquire(&claims_[id]);
    worker.resume();
    const Activity activity = worker.step();
    announce_release(&claims_[id]);
    claims_[id].is_taken.store(false, std::memory_order_release);
    return activity;
  }

  Round step_all(unsigned core) {
    Round round;
    for (std::size_t id = first_on(core); id < first_on(core + 1); ++id) {
      const std::optional<Activity> activity = step(id);
      if (activity == Activity::finished) return {Activity::finished};
      round.has_missed_one = round.has_missed_one || !activity;
      round.activity = std::min(round.activity, activity.value_or(Activity::idle));
    }
    return round;
  }

  // Repeatedly steps the worker that is furthest behind, until it has nothing to do or the others' inboxes are
  // due to be checked.
  void step_laggards(unsigned core, std::vector<Laggard>& heap) {
    const auto clock_of = [&](std::size_t id) {
      return workers_[id]->gauges().clock.load(std::memory_order_relaxed);
    };
    heap.clear();
    for (std::size_t id = first_on(core); id < first_on(core + 1); ++id) heap.push_back({clock_of(id), id});
    std::ranges::make_heap(heap, std::greater(), &Laggard::clock);
    constexpr std::size_t turns_each = 16;
    constexpr int most_idle_steps = 4;  // An idle worker is probably waiting for a worker of another core.
    int idle_steps = 0;
    for (std::size_t turns = turns_each * heap.size(); turns > 0 && idle_steps < most_idle_steps; --turns) {
      std::ranges::pop_heap(heap, std::greater(), &Laggard::clock);
      idle_steps = step(heap.back().id) == Activity::working ? 0 : idle_steps + 1;
      heap.back().clock = clock_of(heap.back().id);
      std::ranges::push_heap(heap, std::greater(), &Laggard::clock);
    }
  }

  std::span<const std::unique_ptr<Worker>> workers_;
  unsigned cores_;
  std::vector<Claim> claims_;
};

}  // namespace weft::detail
