// A worker runs its next batch with the estimated probability that the batch will not be rolled back. The
// estimate falls with the worker's lead, at a rate set by the share of its recent work that was undone.
#include <cmath>
#include <pcg_random.hpp>

#include "throttles.hpp"

namespace weft::detail {
namespace {

class ProbabilityThrottle final : public ThrottlePolicy {
 public:
  Allowance allow(const WorkerView& view) override {
    constexpr double memory = 4096;  // The length of the moving average, in events.
    const auto processed = static_cast<double>(view.counters.processed_events - seen_.processed_events);
    const auto undone = static_cast<double>(view.counters.rolled_back_events - seen_.rolled_back_events);
    waste_ = waste_ * std::exp(-processed / memory) + undone / memory;
    seen_ = view.counters;
    constexpr double tolerated_mistakes = 8;
    const double chance = std::exp(-waste_ * static_cast<double>(view.lead) / tolerated_mistakes);
    return {generator_() * 0x1p-32 < chance ? plain_batch : 0};
  }

 private:
  pcg32 generator_;
  double waste_ = 0;
  Counters seen_;
};

}  // namespace

std::unique_ptr<ThrottlePolicy> make_throttle(Enumerator<Throttle::probability> /*name*/,
                                              const ThrottleSettings& /*settings*/) {
  return std::make_unique<ProbabilityThrottle>();
}

}  // namespace weft::detail
