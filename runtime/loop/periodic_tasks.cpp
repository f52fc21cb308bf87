// What the run loop does on the calling thread while the workers run.
#include <algorithm>

#include "../workers/statistics.hpp"
#include "run_loop.hpp"

namespace weft::detail {

Nanoseconds RunLoop::perform(Nanoseconds wall_time) {
  Nanoseconds now = stopwatch_.at(wall_time);
  const Nanoseconds delivering = callbacks_.time_delivering();
  const Nanoseconds pause = serve_host(now);
  if (phase_ == Phase::replaying) return pause;
  now += callbacks_.time_delivering() - delivering;

  const Nanoseconds until_next_measurement = memory_.watch();
  if (deadline_ && now > *deadline_ && !stop_flag_.is_interrupted()) stop_flag_.set(StopCause::deadline);
  const bool may_tune = !deadline_ && !exception_ && !stop_flag_.is_interrupted();
  const Nanoseconds until_tuning = may_tune ? reconfigurer_.watch(now) : longest_interval;

  // Short runs skip these tasks. So after they have taken `longest_gap` together, the next run makes a launch
  // again. That time is far longer than a launch takes, and far shorter than the periods of the tuner and the
  // heap watch.
  constexpr Nanoseconds longest_gap = 200'000;
  short_runs_until_ = reconfigurer_.is_wanted(now) ? 0 : stopwatch_.total() + longest_gap;
  return std::min({pause, until_next_measurement, until_tuning});
}

// After a callback has thrown on any rank, no callback is called until the host has received the exception.
Nanoseconds RunLoop::serve_host(Nanoseconds now) {
  if (goal_.kind == Goal::Kind::read || exception_ || status_.exception) return longest_interval;
  try {
    // If a callback changed the floating-point mode, that would affect the handlers of this thread only.
    const FloatingPointGuard guard;
    if (goal_.kind == Goal::Kind::run) callbacks_.drop_unread_records();
    const Nanoseconds pause = phase_ == Phase::replaying ? longest_interval : callbacks_.deliver_some_records();
    return std::min(pause, callbacks_.report_progress(now, [this] { return progress(); }));
  } catch (...) {
    exception_ = std::current_exception();
    stop_flag_.set(StopCause::exception);
    return longest_interval;
  }
}

// A replay commits nothing new. It shows only in the counts of processed and rolled-back events.
Progress RunLoop::progress() const {
  Progress progress = gather_progress(pool_);
  progress.gvt = std::min(std::max(progress.gvt, status_.gvt.time), limit().time);
  if (before_replay_) {
    progress.gvt = status_.gvt.time;
    progress.committed_events = before_replay_->committed_events;
    progress.standstill.reset();
  }
  if (progress.standstill) {
    for (const LpId lp : progress.standstill->lps) progress.standstill->names.push_back(names_.name_of(lp));
  }
  progress.memory_bytes = pool_.memory().used();
  progress.wall_seconds = static_cast<double>(stopwatch_.now()) * 1e-9;
  return progress;
}

}  // namespace weft::detail
