// Chooses how many events an LP handles between two copies of its state.
//
// With a copy every n events, an event costs save / n for copying, and rollback_rate * event * (n - 1) / 2 for
// coasting forward. The sum is least at n = sqrt(2 * save / (rollback_rate * event)). All three are measured.
#pragma once

#include <cstddef>
#include <cstdint>

#include "weft/sched/platform/port.hpp"

namespace weft::detail {

class CheckpointTuner {
 public:
  /// Times its own life, and blends the time per item into a running mean.
  class Stopwatch {
   public:
    Stopwatch(Clock& clock, double& mean, std::size_t items);
    Stopwatch(const Stopwatch&) = delete;
    Stopwatch& operator=(const Stopwatch&) = delete;
    ~Stopwatch();

   private:
    Clock& clock_;
    double& mean_;
    std::size_t items_;
    Nanoseconds start_;
  };

  static constexpr std::size_t longest_interval = 64;

  explicit CheckpointTuner(Clock& clock) : clock_(clock) {}

  [[nodiscard]] std::size_t interval() const { return interval_; }

  /// Only one save in several is timed: reading the clock can cost as much as the copy.
  Stopwatch time_save() { return {clock_, save_cost_, saves_++ % 8 == 0 ? 1U : 0U}; }
  Stopwatch time_coast(std::size_t events) {
    ++rollbacks_;
    return {clock_, event_cost_, events};
  }
  void count_event() {
    if (++events_ == events_per_review) review();
  }
  void save_every_event() { interval_ = ceiling_ = 1; }

 private:
  static constexpr std::uint32_t events_per_review = 256;

  void review();

  Clock& clock_;
  std::size_t interval_ = 4;
  std::size_t ceiling_ = longest_interval;
  double save_cost_ = 100;
  double event_cost_ = 100;
  double rollback_rate_ = 0.05;
  std::uint32_t saves_ = 0;
  std::uint32_t events_ = 0;
  std::uint32_t rollbacks_ = 0;
};

}  // namespace weft::detail
