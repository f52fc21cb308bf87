#include "weft/sched/sync/throttles.hpp"

#include <algorithm>

namespace weft::detail {
namespace {

// Keeps a worker within a window of events ahead of the slowest one. Counting events, not simulated time, makes
// the window independent of the model's units. It narrows while much work is undone, and widens while little is
// and the window is what holds the worker back.
class AdaptiveThrottle final : public ThrottlePolicy {
 public:
  Allowance allow(const WorkerView& view) override {
    review(view.counters);
    // A batch delays what it sends, so it is kept to a share of the window.
    const auto batch = static_cast<std::uint32_t>(window_ / 2);
    if (static_cast<double>(view.lead) < window_) return {batch};
    was_held_ = true;
    return {0};
  }

 private:
  static constexpr double narrowest = 8;
  static constexpr double widest = 8192;
  static constexpr double much_waste = 0.05;
  static constexpr double little_waste = 0.025;

  void review(const Counters& now) {
    const auto processed = static_cast<double>(now.processed_events - reviewed_.processed_events);
    if (processed < 256 + 8 * window_) return;
    const double waste = static_cast<double>(now.rolled_back_events - reviewed_.rolled_back_events) / processed;
    if (waste > much_waste) window_ = std::max(narrowest, window_ * (waste > 4 * much_waste ? 0.5 : 0.8));
    if (waste < little_waste && (was_held_ || window_ < 1024)) window_ = std::min(widest, window_ * 1.25);
    reviewed_ = now;
    was_held_ = false;
  }

  double window_ = 256;
  bool was_held_ = false;
  Counters reviewed_;
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_adaptive_throttle() { return std::make_unique<AdaptiveThrottle>(); }

}  // namespace weft::detail
