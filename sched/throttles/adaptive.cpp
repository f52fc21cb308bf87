// Keeps a worker within a window of events ahead of the slowest one. Counting events, not simulated time, makes
// the window independent of the model's units. It narrows while much work is undone, and widens while little
// is. The time that it takes to restore dear states counts as undone work too.
#include <algorithm>

#include "throttles.hpp"

namespace weft::detail {
namespace {

class AdaptiveThrottle final : public ThrottlePolicy {
 public:
  // Even with no waste, a wide window pushes the history out of the cache. But it hides a network's delay.
  explicit AdaptiveThrottle(const ThrottleSettings& settings)
      : effort_(settings.effort),
        widest_(std::clamp(static_cast<double>(settings.delay) / 5, 1024.0, 16384.0)) {}

  Allowance allow(const WorkerView& view) override {
    review(view.counters);
    // A wrong chain of events can outrun its anti-messages for ever, as the clocks miss what is in transit. GVT
    // misses nothing.
    const Counters& counters = view.counters;
    const auto uncommitted =
        counters.processed_events - counters.rolled_back_events - counters.committed_events;
    if (is_thrashing_ && view.next > view.gvt && static_cast<double>(uncommitted) > 2 * window_)
      return {.horizon = view.next};
    // A batch delays what it sends, so it is kept to a share of the window.
    const auto batch = static_cast<std::uint32_t>(window_ / 2);
    const auto lead = static_cast<double>(view.lead);
    if (lead < window_) return {batch};
    // While it waits it still deals with stragglers. Left pending, each in turn would hold all the workers
    // back.
    if (view.next < view.latest && lead < 2 * window_) return {batch, view.latest};
    return {0};
  }

 private:
  static constexpr double narrowest = 8;
  static constexpr double much_waste = 0.03;
  static constexpr double little_waste = 0.015;

  void review(const Counters& now) {
    const auto processed = static_cast<double>(now.processed_events - reviewed_.processed_events);
    const auto undone = static_cast<double>(now.rolled_back_events - reviewed_.rolled_back_events);
    if (processed < 256 + 8 * window_ && undone < 256 + window_) return;
    is_thrashing_ = undone > processed / 3;
    const double waste = undone / std::max(1.0, processed) + share_of_restoring(processed);
    if (waste > much_waste) window_ = std::max(narrowest, window_ * (waste > 4 * much_waste ? 0.5 : 0.8));
    if (waste < little_waste) window_ = std::min(widest_, window_ * 1.25);
    reviewed_ = now;
  }

  // One restore can take as long as all the events of a review, so it is spread over many.
  double share_of_restoring(double events) {
    constexpr double memory = 0.875;
    restoring_ = memory * restoring_ + static_cast<double>(effort_.restoring - seen_.restoring);
    working_ = memory * working_ + static_cast<double>(effort_.busy - effort_.first_copies) -
               static_cast<double>(seen_.busy - seen_.first_copies);
    events_ = memory * events_ + events;
    seen_ = effort_;
    // Below this, a narrower window would lose more on steps than it could save.
    constexpr double shortest_batch = 5000;
    if (window_ / 2 * working_ / events_ < shortest_batch) return 0;
    constexpr double weight = 3;  // The other workers soon have to wait for it too.
    return weight * restoring_ / working_;
  }

  const Effort& effort_;
  double widest_;
  Effort seen_;
  double restoring_ = 0;
  double working_ = 0;
  double events_ = 0;
  double window_ = 256;
  bool is_thrashing_ = false;
  Counters reviewed_;
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<Throttle::adaptive> /*name*/,
                                              const ThrottleSettings& settings) {
  return std::make_unique<AdaptiveThrottle>(settings);
}

}  // namespace weft::detail
