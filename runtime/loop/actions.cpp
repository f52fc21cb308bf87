// The run loop's actions. Each one leaves `phase_` and `status_` up to date for the next decision.
#include <algorithm>
#include <limits>

#include "../workers/statistics.hpp"
#include "run_loop.hpp"

namespace weft::detail {

// One round of `init`. A call other than a run keeps its records, since the host may yet set a callback for
// them. The records come in the order of the LPs, so workers whose records pile up wait for the next round.
// They do so only if memory might run short, since they then no longer work at the same time.
void RunLoop::initialise() {
  const KeepRecords records = goal_.kind == Goal::Kind::run ? KeepRecords::if_read : KeepRecords::all;
  const bool may_deliver = goal_.kind != Goal::Kind::read;
  const MemoryMeter& meter = pool_.memory();
  memory_.measure_heap();
  reconfigurer_.initialise(records, [&](Worker& worker) {
    const bool waits =
        may_deliver && meter.used() > meter.limit() / 4 && worker.partition().records().is_backlogged();
    return !memory_.is_full(worker) && !waits && stop_flag_.has_time_left();
  });
  memory_.measure_heap();
  status_.gvt = start_of(0);  // An error in `init` takes effect at the start of time 0.
  status_ = pool_.reduce(own_status(false));
  const bool is_urgent = status_.next_to_init || status_.causes.has(StopCause::memory);
  if (may_deliver && is_urgent && status_.expired == Grace::none) deliver_records_of_init();
  if (!status_.exception && status_.expired == Grace::none) memory_.make_room(0);
  if (!status_.next_to_init) synchronise();
}

void RunLoop::deliver_records_of_init() {
  pool_.gather_records(bound_of_records());
  deliver_records();
  for (const auto& worker : pool_.workers()) {
    if (status_.halt && status_.halt->error) worker->partition().records().discard_from(status_.halt->event);
    worker->meter_memory(0);
  }
  memory_.measure_heap();
}

// Handles a short run without a launch. A launch and the synchronisation around it take as long as a dozen
// light events, which would be most of the time of a host that steps one instant at a time. A single worker can
// do without them if it reaches the limit within a few events, still has events pending, and has no record or
// halt to report. Otherwise the run continues in the usual way.
void RunLoop::step() {
  constexpr std::uint32_t most_events = 64;  // With more, a launch costs little in comparison.
  if (stop_flag_.is_set() && stop_flag_.clear_all()) return begin_run();
  Worker& worker = *pool_.workers().front();
  Partition& partition = worker.partition();
  PartitionStats& stats = worker.stats();
  Time next = never;
  stats.times.busy += stopwatch_.add_time_of([&] {
    partition.records().keep(KeepRecords::if_read);
    partition.execute(goal_.limit, most_events);
    if (stats.halts.all().empty() && !callbacks_.has_reader()) next = partition.events().next_live_time();
  });
  if (next == never || before(start_of(next), goal_.limit) || stopwatch_.total() >= short_runs_until_)
    return begin_run();
  partition.commit(goal_.limit);
  pool_.truncate_frontier_to_time();
  status_.gvt = goal_.limit;
  status_.frontier = {.time = stats.frontier.time};
  status_.has_events = true;
  status_.has_records_due = goal_.is_short = false;
}

void RunLoop::advance() {
  if (phase_ == Phase::quiescent) reconfigurer_.reconfigure(status_.gvt.time);
  if (pool_.is_moving()) return move_events();
  deadline_.reset();
  launch(limit(), Purpose::advance);
}

// A replay can repeat events, but not what `observe` has sent or changed. After such a call, later replays
// start from here.
void RunLoop::observe() {
  now_ = observer_.next_call();
  if (!observer_.call()) replay_.begin_run(now_, limit().time, false, stopwatch_.now());
  launched_from_.reset();
  memory_.watch();  // There may be no launch between this call and the next.
  serve_host(stopwatch_.now());
  synchronise();
}

void RunLoop::move_events() {
  phase_ = Phase::moving;
  pool_.move_events();
  if (!pool_.is_moving()) return synchronise();
  status_.expired = stop_flag_.expired();
}

void RunLoop::catch_up() {
  const Nanoseconds now = stopwatch_.now();
  if (!deadline_)
    deadline_ =
        status_.can_replay ? now + replay_.catch_up_limit(now) : std::numeric_limits<Nanoseconds>::max();
  const bool run_continues = goal_.kind == Goal::Kind::run && !status_.is_interrupted && !status_.exception;
  launch(earlier(limit(), successor(status_.frontier)), run_continues ? Purpose::advance : Purpose::catch_up);
}

void RunLoop::begin_replay() {
  before_replay_ = gather_result(pool_);
  replay_.begin(status_, stopwatch_.now());
  phase_ = Phase::replaying;
}

void RunLoop::replay() {
  if (phase_ != Phase::replaying) begin_replay();
  if (replay_.advance(*this, stopwatch_.now())) {
    before_replay_.reset();
    return synchronise();
  }
  serve_host(stopwatch_.now());
  status_.expired = stop_flag_.expired();
  status_.exception = exception_;
}

// The position before which records may be delivered. Quiescent workers need no bound, because all that they
// have committed is due, even if GVT has moved back to an earlier position with the same time.
Stamp RunLoop::bound_of_records() const {
  Stamp bound = phase_ == Phase::ahead ? status_.gvt : end_of_time;
  if (status_.next_to_init) bound = {.sender = *status_.next_to_init};
  return status_.halt && status_.halt->error ? earlier(bound, status_.halt->event) : bound;
}

// While workers are ahead, an interrupt ends the delivery at once. That leaves the grace period for catching
// up.
void RunLoop::deliver_records() {
  const Grace grace = phase_ == Phase::ahead && !status_.is_interrupted ? Grace::none : Grace::for_records;
  try {
    const FloatingPointGuard guard;
    callbacks_.deliver_records(bound_of_records(), grace);
  } catch (...) {
    exception_ = std::current_exception();
  }
  status_ = pool_.reduce(own_status(stop_flag_.is_overdue(grace)));
}

void RunLoop::reclaim_memory() {
  if (pool_.memory().is_alarming()) {
    replay_.release_memory();
    exception_ = memory_.reclaim(status_.gvt.time, launched_from_ == status_.gvt);
  }
  status_ = pool_.reduce(own_status(status_.has_records_due));
}

void RunLoop::launch(const Stamp& limit, Purpose purpose) {
  launched_from_ = status_.gvt;
  pool_.launch(status_.gvt, limit, purpose, *this);
  synchronise();
}

void RunLoop::synchronise() {
  status_.gvt = pool_.commit_to_gvt(limit());
  status_ = pool_.reduce(own_status(true));
  // The workers that are ahead may have handled the last events. The others then have no catching up to do.
  if (status_.is_any_ahead() && !status_.can_replay && !status_.has_events) {
    status_.gvt = pool_.commit_to_gvt(end_of_time);
    status_ = pool_.reduce(own_status(true));
  }
  phase_ = status_.is_any_ahead() ? Phase::ahead : Phase::quiescent;
  if (phase_ == Phase::quiescent) pool_.truncate_frontier_to_time();
  if (phase_ == Phase::quiescent || !status_.can_replay) now_ = std::max(now_, foremost_time());
  if (goal_.kind == Goal::Kind::run) callbacks_.drop_unread_records();
}

// The loop's own contribution to the workers' status. It first updates the stop causes that reflect a current
// condition: memory, retuning and the deadline.
Status RunLoop::own_status(bool has_records_due) {
  if (pool_.memory().is_alarming()) {
    stop_flag_.set(StopCause::memory);
  } else if (stop_flag_.causes().has(StopCause::memory)) {
    stop_flag_.clear(StopCause::memory);
  }
  if (pool_.mode().is_conservative()) {
    const Nanoseconds now = stopwatch_.now();
    if (reconfigurer_.is_wanted(now)) stop_flag_.set(StopCause::retuning);
    if (deadline_ && now > *deadline_) stop_flag_.set(StopCause::deadline);
  }
  return {.gvt = status_.gvt,
          .has_records_due = has_records_due && callbacks_.has_reader(),
          .exception = exception_,
          .next_observation = observer_.next_call()};
}

}  // namespace weft::detail
