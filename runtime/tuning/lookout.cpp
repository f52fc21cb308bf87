#include "lookout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../affinity/cpus.hpp"

namespace weft::detail {

// Trials are paid from it, so it errs on the short side: it goes by the best speed of late.
double Lookout::remaining(const Situation& situation, const Reading& reading, Time reached) {
  const double kept = std::exp(-std::min(0.1, reading.elapsed / 5e7));
  events_ = kept * events_ + std::max(0.0, reading.events);
  advanced_ = kept * advanced_ + reading.advanced;
  const double time =
      std::max(reading.elapsed / 16, reading.elapsed - reading.first_copies / reading.workers());
  best_rate_ = std::max(kept * best_rate_, reading.events / time);
  // A run without an end is taken to be half done. An end may also be far beyond the model's last event.
  const auto so_far = static_cast<double>(situation.now - situation.run_began);
  if (situation.end == never || advanced_ == 0 || best_rate_ == 0) return so_far;
  return std::min((situation.end - reached) / advanced_ * events_ / best_rate_, 100 * so_far);
}

// One look may have caught the system at a chore of its own, so the better of two counts.
void Lookout::look_at_machine(Nanoseconds now, WorkerId threads) {
  if (now < next_look_) return;
  next_look_ = now + std::clamp<Nanoseconds>(now / 4, 500'000, 10'000'000);
  const auto seen = static_cast<WorkerId>(std::max(1, idle_cpus() + static_cast<int>(threads)));
  free_cpus_ = std::max(std::exchange(last_seen_, seen), seen);
}

// Small moves are mostly fixed costs, which would say nothing of large ones. After a move, the workers still
// have to sort what they were given.
void Lookout::note_move(double cost, double pending) {
  if (pending > 20'000) cost_per_event_ = std::min(1.4 * cost / pending, 1.5 * cost_per_event_);
}

}  // namespace weft::detail
