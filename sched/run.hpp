// What the workers share for the length of one run.
#pragma once

#include <atomic>
#include <vector>

#include "weft/gvt/cache_line.hpp"
#include "weft/gvt/stamp.hpp"

namespace weft::detail {

class Run {
 public:
  /// The run goes from the true GVT `start` up to `limit`, or until `interrupt`, if there is one, is set.
  Run(WorkerId workers, const Stamp& start, const Stamp& limit, const std::atomic<bool>* interrupt)
      : start_(start), limit_(limit), interrupt_(interrupt), clocks_(workers) {
    for (WorkerId worker = 0; worker < workers; ++worker) publish_clock(worker, start.time);
  }

  [[nodiscard]] WorkerId workers() const { return static_cast<WorkerId>(clocks_.size()); }
  [[nodiscard]] const Stamp& start() const { return start_; }
  [[nodiscard]] const Stamp& limit() const { return limit_; }
  /// Such a run only brings conservative workers level, and waits for nothing else.
  [[nodiscard]] bool is_catching_up() const { return interrupt_ == nullptr; }

  /// Asks every worker to leave off after its present step, wherever that leaves it. The caller of the run then
  /// finds the true GVT and takes them all back to it.
  void finish() { finished_ = true; }
  [[nodiscard]] bool is_finished() const { return finished_ || (interrupt_ != nullptr && *interrupt_); }

  // Clocks only guide throttles and statistics, and order nothing: relaxed.
  void publish_clock(WorkerId worker, Time time) {
    clocks_[worker].time.store(time, std::memory_order_relaxed);
  }
  [[nodiscard]] Time clock(WorkerId worker) const {
    return clocks_[worker].time.load(std::memory_order_relaxed);
  }

  void prefetch_clock(WorkerId worker) const { __builtin_prefetch(&clocks_[worker]); }

 private:
  struct alignas(2 * cache_line) Published {
    std::atomic<Time> time;
  };

  alignas(cache_line) Stamp start_;
  Stamp limit_;
  const std::atomic<bool>* interrupt_;
  std::atomic<bool> finished_{false};
  std::vector<Published> clocks_;
};

}  // namespace weft::detail
