// A moving window of simulated time that starts at GVT.
#include <cmath>

#include "throttles.hpp"

namespace weft::detail {
namespace {

class WindowThrottle final : public ThrottlePolicy {
 public:
  explicit WindowThrottle(Time width) : width_(width) {}

  Allowance allow(const WorkerView& view) override {
    if (width_ > 0) return {plain_batch, view.gvt + width_};
    constexpr std::uint64_t events_per_window = 2048;
    // Until the density of events is known, limit the lead in events instead.
    if (view.counters.committed_events < events_per_window) return {view.lead < plain_batch ? plain_batch : 0};
    const Time per_event = view.gvt / static_cast<double>(view.counters.committed_events);
    return {plain_batch, std::nextafter(view.gvt + events_per_window * per_event, never)};
  }

 private:
  Time width_;
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<Throttle::window> /*name*/,
                                              const ThrottleSettings& settings) {
  return std::make_unique<WindowThrottle>(settings.window);
}

}  // namespace weft::detail
