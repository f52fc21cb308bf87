#include "reconfigurer.hpp"

#include <algorithm>
#include <optional>

namespace weft::detail {

void Reconfigurer::initialise(KeepRecords records, const std::function<bool(Worker&)>& should_continue) {
  const Nanoseconds start = wall_clock();
  for (bool may_share = policy_ && pool_.mode().is_alone();; may_share = false) {
    std::optional<LpId> first_shared;
    const auto should_continue_alone = [&](Worker& worker, LpId next) {
      if (!should_continue(worker)) return false;
      if (may_share && next < pool_.config().lps && policy_->wants_to_share_init(next, wall_clock() - start))
        first_shared = next;
      return !first_shared;
    };
    pool_.initialise(records, std::cref(should_continue_alone));
    if (!first_shared) return;
    follow_policy(0);
    pool_.begin_init(*first_shared);
  }
}

Nanoseconds Reconfigurer::watch(Nanoseconds now) {
  if (!policy_) return PeriodicTasks::longest_interval;
  const Nanoseconds policy_now = policy_time(now);
  if (policy_now >= next_watch_) {
    next_watch_ = policy_->watch(situation(now));
    if (is_wanted(now)) stop_workers();
  }
  return std::max<Nanoseconds>(0, next_watch_ - policy_now);
}

// Speculating workers are first asked to stop at a common simulated time, so that little is rolled back. That
// can take long if events are slow or very many have the same time, so after three checks they are stopped at
// once.
void Reconfigurer::stop_workers() {
  constexpr unsigned most_checks = 3;
  if (pool_.mode().speculates && checks_since_wanted_++ < most_checks) return pool_.request_meeting();
  pool_.stop_flag().set(StopCause::retuning);
}

bool Reconfigurer::is_wanted(Nanoseconds now) const {
  return policy_ &&
         (policy_->wants_to_reconfigure() ||
          (pool_.needs_replay_snapshot() && (!may_drop_history(now) || replay_.is_snapshot_due(now))));
}

void Reconfigurer::reconfigure(Time time) {
  if (!policy_ || (!policy_->wants_to_reconfigure() && !pool_.needs_replay_snapshot())) return;
  const Nanoseconds now = stopwatch_.now();
  policy_->wants_to_reconfigure() || !may_drop_history(now) ? follow_policy(time) : replay_.renew_snapshot(now);
}

void Reconfigurer::follow_policy(Time time) {
  std::optional<Reconfiguration> change = policy_->reconfigure(situation(stopwatch_.now()), time);
  const std::uint64_t moved = change ? pool_.change(change->mode, std::move(change->owners)) : 0;
  if (!pool_.next_to_init()) replay_.renew_snapshot(stopwatch_.now());
  policy_->follow_up(situation(stopwatch_.now()), moved);
  next_watch_ = 0;
  checks_since_wanted_ = 0;
}

void Reconfigurer::begin_run(Time end) {
  end_ = end;
  if (policy_) run_began_ = policy_time(stopwatch_.total());
}

// A virtual machine has its own clock.
Nanoseconds Reconfigurer::policy_time(Nanoseconds now) const {
  const std::optional<double> seconds = pool_.platform().virtual_seconds();
  return seconds ? static_cast<Nanoseconds>(*seconds * 1e9) : now;
}

Situation Reconfigurer::situation(Nanoseconds now) const {
  return {.workers = pool_.workers(),
          .mode = pool_.mode(),
          .owners = pool_.owners(),
          .memory = pool_.memory(),
          .platform = pool_.platform(),
          .lookahead = pool_.lookahead(),
          .may_speculate = pool_.may_speculate(),
          .now = policy_time(now),
          .run_began = run_began_,
          .delivering = pool_.config().virtual_machine ? 0 : callbacks_.time_delivering(),
          .end = end_,
          .may_drop_history = may_drop_history(now),
          .snapshot_cost = replay_.is_snapshot_due(now) ? replay_.snapshot_cost() : 0};
}

bool Reconfigurer::may_drop_history(Nanoseconds now) const {
  return pool_.may_speculate() && has_lookahead_ && replay_.is_affordable(now);
}

}  // namespace weft::detail
