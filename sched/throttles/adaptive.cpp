// Keeps a worker within a window of events ahead of the slowest one. Counting events, not simulated time, makes
// the window independent of the model's units.
//
// The time lost to rollbacks grows roughly in proportion to the window. The time lost to waiting and to short
// batches is roughly inversely proportional to it. Their sum is least where they are equal, so the window is
// adjusted towards that point.
#include <algorithm>
#include <cmath>

#include "throttles.hpp"

namespace weft::detail {
namespace {

class AdaptiveThrottle final : public ThrottlePolicy {
 public:
  // Even without rollbacks, a wide window pushes the history out of the cache. But it hides network latency, so
  // the maximum grows with that.
  explicit AdaptiveThrottle(const ThrottleSettings& settings)
      : times_(settings.times), widest_(std::clamp(static_cast<double>(settings.delay) / 5, 1024.0, 16384.0)) {}

  Allowance allow(const WorkerView& view) override {
    review(view.counters);
    // A chain of wrong events can stay ahead of its anti-messages for ever, because the workers' clocks do not
    // include messages in transit. GVT does, so a thrashing worker waits for GVT.
    const Counters& counters = view.counters;
    const auto uncommitted =
        counters.processed_events - counters.rolled_back_events - counters.committed_events;
    if (is_thrashing_ && view.next > view.gvt && static_cast<double>(uncommitted) > 2 * window_)
      return {.horizon = view.next};
    // A batch delays the messages that it sends, so it is limited to half the window.
    const auto batch = static_cast<std::uint32_t>(window_ / 2);
    const auto lead = static_cast<double>(view.lead);
    if (lead < window_) return {batch};
    // While it waits, the worker still handles stragglers. If they were left pending, each in turn would hold
    // back all the workers.
    if (view.next < view.latest && lead < 2 * window_) return {batch, view.latest};
    return {0};
  }

 private:
  static constexpr double narrowest = 8;
  static constexpr double cost_of_batch = 500;  // Nanoseconds: reading and publishing clocks, and a parcel.
  // A wider window removes only part of the waiting, since the slowest worker ultimately sets the pace.
  static constexpr double avoidable_waiting = 0.5;
  // The weight of earlier reviews. They count too, because one rollback may take as long as all the events of a
  // review.
  static constexpr double decay = 0.75;
  static constexpr double fastest_narrowing = 0.5;
  static constexpr double fastest_widening = 1.5;
  // Rollbacks cause rollbacks on other workers. Once a tenth of the events is undone, each counts double.
  static constexpr double cascade = 10;
  // With dozens of workers, a wider initial window can start cascading rollbacks that grow faster than the
  // window narrows.
  static constexpr double first_window = 48;

  void review(const Counters& now) {
    const auto processed = static_cast<double>(now.processed_events - reviewed_.processed_events);
    const auto undone = static_cast<double>(now.rolled_back_events - reviewed_.rolled_back_events);
    if (processed < 256 + 8 * window_ && undone < 256 + window_) return;
    is_thrashing_ = undone > processed / 3;

    // States are also restored between launches, which is no part of the busy time.
    const Nanoseconds for_states = times_.for_states() - seen_.for_states();
    const double handling = std::max(0.0, static_cast<double>(times_.busy - seen_.busy - for_states));
    const double undoing =
        time_for_undone(handling, processed, undone) * (1 + cascade * undone / std::max(1.0, processed));
    // Waiting for longer than it takes to fill the window again is due to a stall, which no window size would
    // hide.
    const double waiting = std::clamp(static_cast<double>(times_.idle - seen_.idle), 0.0, handling);
    too_wide_ = decay * too_wide_ + undoing + static_cast<double>(times_.restoring - seen_.restoring);
    too_narrow_ = decay * too_narrow_ + avoidable_waiting * waiting + cost_of_batch * processed / (window_ / 2);
    const double factor = std::pow(too_narrow_ / std::max(1.0, too_wide_), 0.25);
    window_ *= is_thrashing_ ? fastest_narrowing : std::clamp(factor, fastest_narrowing, fastest_widening);
    window_ = std::clamp(window_, narrowest, widest_);
    seen_ = times_;
    reviewed_ = now;
  }

  const WorkerTimes& times_;
  double widest_;
  WorkerTimes seen_;
  double too_wide_ = 0;
  double too_narrow_ = 0;
  double window_ = first_window;
  bool is_thrashing_ = false;
  Counters reviewed_;
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<Throttle::adaptive> /*name*/,
                                              const ThrottleSettings& settings) {
  return std::make_unique<AdaptiveThrottle>(settings);
}

}  // namespace weft::detail
