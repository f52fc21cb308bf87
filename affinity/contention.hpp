// Detects that a thread persistently has to share its CPU. It uses the thread's own run delay, so the load on
// the host's other CPUs does not count, and neither do low-priority threads.
#pragma once

#include <cstdint>

namespace weft::detail {

/// Each thread has its own, and calls it often while it runs. All times are in nanoseconds.
class ContentionWatch {
 public:
  /// Several of the kernel's time slices, so that threads which share a CPU have each had a turn.
  static constexpr std::int64_t interval = 20'000'000;
  /// A thread that shares its CPU with one busy thread waits half of the time. With its own CPU it hardly waits
  /// at all.
  static constexpr double contended_share = 0.25;
  /// A background task of the system may take a CPU for an interval or two.
  static constexpr int intervals_in_a_row = 3;

  /// Whether the thread has waited for more than `contended_share` of each of the latest `intervals_in_a_row`
  /// intervals. `delay` is its total run delay so far.
  bool is_contended(std::int64_t now, std::int64_t delay) {
    if (has_begun_ && now - began_ < interval) return false;
    const bool has_waited =
        has_begun_ && static_cast<double>(delay - delay_) > contended_share * static_cast<double>(now - began_);
    contended_intervals_ = has_waited ? contended_intervals_ + 1 : 0;
    has_begun_ = true;
    began_ = now;
    delay_ = delay;
    return contended_intervals_ >= intervals_in_a_row;
  }

 private:
  bool has_begun_ = false;
  std::int64_t began_ = 0;  // The start of the current interval.
  std::int64_t delay_ = 0;  // The run delay at that time.
  int contended_intervals_ = 0;
};

}  // namespace weft::detail
