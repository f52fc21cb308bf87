// What a worker measures about itself under `Config::profile`, or for a timeline.
#pragma once

#include <cstdint>
#include <utility>

#include <weft/api/counters.hpp>
#include "transport/port.hpp"

namespace weft::detail {

/// Undoing is not timed by itself: the events that were undone take their share of the time for events.
inline TimeSpent with_rollback_share(TimeSpent spent, double undone, double kept) {
  if (undone > 0) spent.rollback = spent.events * undone / (undone + kept);
  spent.events -= spent.rollback;
  return spent;
}

/// Books the time since the last lap to an account.
class StepProfiler {
 public:
  explicit StepProfiler(Clock& clock) : clock_(clock) {}

  void start() { step_began_ = last_ = clock_.now(); }
  [[nodiscard]] Nanoseconds step_began() const { return step_began_; }
  [[nodiscard]] Nanoseconds last_lap() const { return last_; }

  void lap(double TimeSpent::* account) {
    const Nanoseconds now = clock_.now();
    step_.*account += static_cast<double>(now - last_) * 1e-9;
    last_ = now;
  }

  /// Returns the step's times. One that found nothing to do was spent waiting, whatever it looked at meanwhile.
  TimeSpent end_step(bool was_useful) {
    TimeSpent step = std::exchange(step_, {});
    if (!was_useful) step = {.idle = step.events + step.gvt + step.inbox + step.idle};
    total_.events += step.events;
    total_.gvt += step.gvt;
    total_.inbox += step.inbox;
    total_.idle += step.idle;
    step_began_ = last_;
    return step;
  }

  [[nodiscard]] TimeSpent total(const Counters& counters) const {
    return with_rollback_share(total_, static_cast<double>(counters.rolled_back_events + counters.rollbacks),
                               static_cast<double>(counters.committed_events));
  }

 private:
  Clock& clock_;
  Nanoseconds step_began_ = 0;
  Nanoseconds last_ = 0;
  TimeSpent step_;
  TimeSpent total_;
};

/// Sums over samples of how far a worker's GVT lags behind the true one.
struct LagSamples {
  std::uint64_t count = 0;
  double estimated = 0;  ///< Estimated GVT divided by true GVT.
  double time = 0;
  double events = 0;
};

}  // namespace weft::detail
