#include "work_meter.hpp"

#include <ctime>
#include <limits>
#include <utility>

namespace weft::detail {
namespace {

// Timing a handler costs about half of this.
constexpr double slow_handler = 100;
// One event is sampled for every this many nanoseconds of work, so sampling takes about a fortieth of the time.
constexpr double work_per_sampled_event = 2000;
constexpr double longest_mean_gap = 128;
// A hardware interrupt or a page fault counts as the thread's processor time, but takes less than this.
constexpr double longest_interrupt = 200'000;
// Without a longer one before it at its LP, a handler counts for at most this multiple of the mean.
constexpr double usual_spread = 8;

Nanoseconds cost_of_reading(Nanoseconds (*clock)()) {
  constexpr int attempts = 64;
  Nanoseconds least = std::numeric_limits<Nanoseconds>::max();
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const Nanoseconds start = clock();
    least = std::min(least, clock() - start);
  }
  return least;
}

}  // namespace

Nanoseconds thread_cpu_clock() {
  timespec time{};
  if (clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time) != 0) return wall_clock();
  return Nanoseconds{time.tv_sec} * 1'000'000'000 + time.tv_nsec;
}

WorkMeter::WorkMeter(const WorkClock& clock, LpId lps)
    : clock_(clock),
      reading_cost_(cost_of_reading(clock.wall)),
      credit_(std::min(lps, credit_accounts)),
      has_credit_(credit_.size()),
      longest_(lps) {}

Nanoseconds WorkMeter::resume() {
  const Nanoseconds cpu = clock_.cpu();
  off_core_ = clock_.wall() - cpu;
  return cpu - std::exchange(cpu_at_switch_, cpu);
}

void WorkMeter::pause() {
  const Nanoseconds cpu = clock_.cpu();
  running_ += cpu - std::exchange(cpu_at_switch_, cpu);
  const double gap = work_per_sampled_event * work_.events / std::max(1.0, total());
  mean_gap_ = static_cast<std::uint64_t>(std::clamp(gap, 1.0, longest_mean_gap));
}

double WorkMeter::shared() const {
  const double for_timing = 2 * static_cast<double>(reading_cost_) * timings_;
  return std::max(1.0,
                  (static_cast<double>(running_) - for_timing - work_.timed) / std::max(1.0, work_.events));
}

double WorkMeter::finish_timing() {
  auto elapsed = static_cast<double>(std::max<Nanoseconds>(0, clock_.wall() - start_ - reading_cost_));
  if (elapsed > longest_interrupt) {  // Another thread may have had the core.
    const Nanoseconds off_core = clock_.wall() - clock_.cpu();
    elapsed -= std::clamp(static_cast<double>(off_core - std::exchange(off_core_, off_core)), 0.0, elapsed);
  }
  ++timings_;
  all_timed_ += elapsed;
  const LpId account = timed_lp_ % credit_accounts;
  std::uint16_t& credit = credit_[account];
  if (has_credit_[account]) {
    has_credit_[account] = --credit > 0;
  } else {
    countdown_ = 1 + random_.below(2 * mean_gap_ - 1);  // A fixed gap might always meet the same LP.
  }
  if (elapsed < slow_handler) return 0;
  constexpr double most_credit = std::numeric_limits<std::uint16_t>::max();
  credit = static_cast<std::uint16_t>(std::min(most_credit, credit + elapsed / slow_handler));
  has_credit_[account] = true;
  return elapsed;
}

// The costliest chain would seek out every event that was interrupted, and a few could outweigh all the others.
double WorkMeter::confirm(LpId lp, double elapsed) {
  float& longest = longest_[lp];
  const double plausible = std::max(usual_spread * all_timed_ / timings_, 2.0 * longest);
  longest = std::max(longest, static_cast<float>(elapsed));
  const double own = elapsed > longest_interrupt ? elapsed : std::min(elapsed, plausible);
  work_.timed += own;
  return own;
}

}  // namespace weft::detail
