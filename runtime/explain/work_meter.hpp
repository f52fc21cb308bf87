// Measures the work of events.
//
// Timing every handler would cost more than a light event does. So an event's work has two parts. A slow
// handler is timed by itself. All the rest of the run's time, for quick handlers and for the pending set, is
// shared equally among the events. Slow handlers are found by sampling, and each pays for timing further events
// of its LP. In a very large model, several LPs share that credit.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <weft/api/random.hpp>
#include "work_clock.hpp"

namespace weft::detail {

/// The work of some events. Times are in nanoseconds.
struct EventWork {
  double events = 0;
  double timed = 0;  ///< In slow handlers.

  /// `shared` is the time that every event takes besides.
  [[nodiscard]] double total(double shared) const { return events * shared + timed; }
  EventWork& operator+=(const EventWork& more) {
    events += more.events;
    timed += more.timed;
    return *this;
  }
};

class WorkMeter {
 public:
  WorkMeter(const WorkClock& clock, LpId lps);

  /// The time from `resume` to `pause` is work. `resume` returns the time since the last `pause`.
  Nanoseconds resume();
  void pause();

  void before_handler(LpId lp) {
    ++work_.events;
    timed_lp_ = has_credit_[lp % credit_accounts] || --countdown_ == 0 ? lp : not_timed;
    if (timed_lp_ != not_timed) start_ = clock_.wall();
  }
  /// Whether the handler since `before_handler` is being timed. If so, call `finish_timing` after it.
  [[nodiscard]] bool is_timing() const { return timed_lp_ != not_timed; }
  /// Returns the handler's time if it was slow, and otherwise 0.
  double finish_timing();

  /// While paused, for each time that above 0 that `finish_timing` has returned, in order: how much of it is
  /// believed to be the handler's own. The rest is shared.
  double confirm(LpId lp, double elapsed);

  /// While paused: the wall time that `action` takes.
  double time(const auto& action) const {
    const Nanoseconds start = clock_.wall();
    action();
    return std::max<double>(0, clock_.wall() - start - reading_cost_);
  }

  // As of the last pause, and with all times confirmed.
  [[nodiscard]] double shared() const;
  [[nodiscard]] double total() const { return work_.total(shared()); }

  [[nodiscard]] std::size_t memory() const {
    return credit_.size() * sizeof(std::uint16_t) + longest_.size() * sizeof(float);
  }

 private:
  static constexpr LpId not_timed = ~LpId{0};
  /// Every event reads a bit of `has_credit_`, and so many bits stay in the first-level cache.
  static constexpr LpId credit_accounts = 1 << 16;

  WorkClock clock_;
  Nanoseconds reading_cost_;           // Of the wall clock.
  std::vector<std::uint16_t> credit_;  // For each account: how many more events of its LPs are timed.
  std::vector<bool> has_credit_;
  std::vector<float> longest_;  // For each LP: its longest handler so far.
  Random random_{0};
  std::uint64_t mean_gap_ = 1;  // Between sampled events.
  std::uint64_t countdown_ = 1;

  LpId timed_lp_ = not_timed;
  Nanoseconds start_ = 0;
  double timings_ = 0;
  double all_timed_ = 0;  // Quick handlers included.

  EventWork work_;
  Nanoseconds running_ = 0;        // Processor time between `resume` and `pause`.
  Nanoseconds cpu_at_switch_ = 0;  // At the last of those.
  Nanoseconds off_core_ = 0;       // The wall clock less the processor's, when both were last read.
};

}  // namespace weft::detail
