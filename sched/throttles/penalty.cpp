// A worker skips one step for each of its events that is rolled back, unless it has become the slowest worker.
#include <utility>

#include "throttles.hpp"

namespace weft::detail {
namespace {

class PenaltyThrottle final : public ThrottlePolicy {
 public:
  Allowance allow(const WorkerView& view) override {
    penalty_ +=
        view.counters.rolled_back_events - std::exchange(seen_rolled_back_, view.counters.rolled_back_events);
    if (view.next <= view.slowest) penalty_ = 0;
    if (penalty_ == 0) return {plain_batch};
    --penalty_;
    return {0};
  }

 private:
  std::uint64_t penalty_ = 0;
  std::uint64_t seen_rolled_back_ = 0;
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<Throttle::penalty> /*name*/,
                                              const ThrottleSettings& /*settings*/) {
  return std::make_unique<PenaltyThrottle>();
}

}  // namespace weft::detail
