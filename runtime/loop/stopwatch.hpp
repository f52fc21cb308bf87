// The clock behind `Result::wall_seconds`. It runs only during the API calls that do the simulation's work.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "../../sched/transport/port.hpp"

namespace weft::detail {

class Stopwatch {
 public:
  void start() {
    is_running_ = true;
    ticks_at_start_ = ticks();
    started_ = wall_clock();
  }
  void stop() {
    if (!std::exchange(is_running_, false)) return;
    const Nanoseconds elapsed = wall_clock() - started_;
    total_ += elapsed;
    // The ticks span a little more than `elapsed`, or much more if the thread was preempted between two
    // readings. So each estimate is too low, and the highest is the best.
    const std::int64_t counted = ticks() - ticks_at_start_;
    if (counted > 0) tick_ = std::max(tick_, static_cast<double>(elapsed) / static_cast<double>(counted));
  }

  /// While it is stopped: calls `work`, adds the time that this takes, and returns that time. Reading the wall
  /// clock twice would take as long as a light event. So this reads the processor's counter instead, whose rate
  /// was measured while the stopwatch ran.
  Nanoseconds add_time_of(const auto& work) {
    const std::int64_t start = ticks();
    work();
    const auto time =
        static_cast<Nanoseconds>(tick_ * static_cast<double>(std::max<std::int64_t>(0, ticks() - start)));
    total_ += time;
    return time;
  }

  /// The reading when it was last started or stopped.
  [[nodiscard]] Nanoseconds total() const { return total_; }
  // These two are valid only while it runs.
  [[nodiscard]] Nanoseconds at(Nanoseconds wall_time) const { return total_ + wall_time - started_; }
  [[nodiscard]] Nanoseconds now() const { return at(wall_clock()); }

 private:
  static std::int64_t ticks() {
#if defined(__x86_64__)
    return static_cast<std::int64_t>(__builtin_ia32_rdtsc());
#else
    return wall_clock();
#endif
  }

  Nanoseconds total_ = 0;
  Nanoseconds started_ = 0;
  std::int64_t ticks_at_start_ = 0;
  double tick_ = 0;  // The length of a tick, in nanoseconds.
  bool is_running_ = false;
};

}  // namespace weft::detail
