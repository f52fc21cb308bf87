#include "weft/sched/partition/checkpoint_tuner.hpp"

#include <algorithm>
#include <cmath>

namespace weft::detail {
namespace {

void blend(double& mean, double sample) { mean += (sample - mean) / 4; }

}  // namespace

CheckpointTuner::Stopwatch::Stopwatch(Clock& clock, double& mean, std::size_t items)
    : clock_(clock), mean_(mean), items_(items), start_(items > 0 ? clock.now() : 0) {}

CheckpointTuner::Stopwatch::~Stopwatch() {
  if (items_ == 0) return;
  const auto elapsed = static_cast<double>(clock_.now() - start_);
  if (elapsed > 0)
    blend(mean_, elapsed / static_cast<double>(items_));  // A coarse or virtual clock may show none.
}

void CheckpointTuner::review() {
  blend(rollback_rate_, std::max(1e-9, static_cast<double>(rollbacks_) / events_));
  const double best = std::sqrt(2 * save_cost_ / (rollback_rate_ * event_cost_));
  interval_ = static_cast<std::size_t>(std::clamp(std::round(best), 1.0, static_cast<double>(ceiling_)));
  events_ = rollbacks_ = 0;
}

}  // namespace weft::detail
