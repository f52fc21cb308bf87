#include "run_loop.hpp"

#include <algorithm>
#include <limits>
#include <new>

#include "../memory/memory_errors.hpp"
#include "../workers/statistics.hpp"
#include "model_error.hpp"

namespace weft::detail {

// The part of a host's call that counts towards `Result::wall_seconds`, and in which the heap's growth is the
// model's. It undoes any change that a handler makes to the floating-point mode.
class RunLoop::TimedWork {
 public:
  explicit TimedWork(RunLoop& loop) : loop_(loop) {
    loop.stopwatch_.start();
    loop.stop_flag_.begin_run();
    loop.memory_.begin_call();
  }
  TimedWork(const TimedWork&) = delete;
  TimedWork& operator=(const TimedWork&) = delete;
  ~TimedWork() {
    loop_.floating_point_mode_->apply();
    loop_.memory_.end_call();
    loop_.stopwatch_.stop();
  }

 private:
  RunLoop& loop_;
};

// One call of the host that needs the workers. If the system refuses their threads, nothing has changed.
class RunLoop::Call {
 public:
  explicit Call(RunLoop& loop) {
    if (!loop.floating_point_mode_) loop.adopt_floating_point_mode();
    loop.floating_point_mode_->apply();
    try {
      loop.pool_.spawn_threads();
    } catch (const std::bad_alloc&) {
      std::rethrow_exception(refused_memory_error());
    }
    work_.emplace(loop);
  }

 private:
  FloatingPointGuard hosts_mode_;
  std::optional<TimedWork> work_;
};

// Work that an interrupt has left unfinished belongs to the earlier run. So it is completed in that run's
// floating-point mode, before the new mode is adopted.
void RunLoop::adopt_floating_point_mode() {
  const FloatingPointMode mode = FloatingPointMode::of_this_thread();
  if (floating_point_mode_ && floating_point_mode_ != mode && !failure_) {
    quiesce(Goal::Kind::read);
    guarded([&] { pool_.adapt_to_floating_point_mode(); });
  }
  floating_point_mode_ = mode;
}

StopReason RunLoop::run(const Stamp& limit) {
  rethrow_failure();
  if (may_skip_launch(limit) && run_without_launch(limit)) return StopReason::end_time;
  const Call call(*this);
  return report(guarded([&] {
    const bool has_new_reader = callbacks_.note_readers();
    const bool needs_last_snapshot =
        phase_ == Phase::replaying || (phase_ == Phase::ahead && status_.can_replay);
    if (!needs_last_snapshot)
      replay_.begin_run(now_, limit.time, phase_ == Phase::uninitialised, stopwatch_.total());
    // Workers that went ahead without a reader have kept no records, and must make them again.
    if (needs_last_snapshot && has_new_reader && phase_ == Phase::ahead) begin_replay();
    reconfigurer_.begin_run(limit.time);
    set_goal(Goal::Kind::run, limit);
    return drive();
  }));
}

// Only if the latest runs were short, and nothing but events lies between here and the limit.
bool RunLoop::may_skip_launch(const Stamp& limit) const {
  return stopwatch_.total() < short_runs_until_ && phase_ == Phase::quiescent && pool_.is_plain_sequential() &&
         !before(limit, start_of(now_)) && !before(start_of(observer_.next_call()), limit) &&
         pool_.workers().front()->stats().halts.all().empty() && !stop_flag_.is_interrupted() &&
         !callbacks_.reports_progress() && !reconfigurer_.is_wanted(stopwatch_.total());
}

// A launch and the synchronisation around it take as long as a dozen light events, which would be most of the
// time of a host that steps one instant at a time. So this handles a few events directly, and returns whether
// that completes the run. If not, the loop continues from the worker's state, as it does after a launch.
bool RunLoop::run_without_launch(const Stamp& limit) {
  constexpr std::uint32_t most_events = 64;  // With more, a launch costs little in comparison.
  if (stop_flag_.is_set() && stop_flag_.clear_all()) return false;
  Worker& worker = *pool_.workers().front();
  Partition& partition = worker.partition();
  PartitionStats& stats = worker.stats();
  const Nanoseconds began = stopwatch_.total();
  const bool is_complete = guarded([&] {
    const TimedWork work(*this);
    partition.records().keep(KeepRecords::if_read);
    partition.execute(limit, most_events);
    if (!stats.halts.all().empty() || callbacks_.has_reader()) return false;
    const Time next = partition.events().next_live_time();
    if (next == never || before(start_of(next), limit)) return false;
    partition.commit(limit);
    return true;
  });
  stats.times.busy += stopwatch_.total() - began;
  if (!is_complete || stopwatch_.total() >= short_runs_until_) return false;
  status_.gvt = limit;
  const Stamp truncated{.time = stats.frontier.time};  // See `WorkerPool::truncate_frontier_to_time`.
  status_.frontier = truncated;
  stats.frontier = truncated;
  now_ = limit.time;
  return true;
}

// Returns the action that ends the call.
Action RunLoop::drive() {
  while (true) {
    switch (const Action action = next_action(phase_, goal_, status_)) {
        // clang-format off
      case Action::initialise:      initialise();      break;
      case Action::advance:         advance();         break;
      case Action::observe:         observe();         break;
      case Action::catch_up:        catch_up();        break;
      case Action::replay:          replay();          break;
      case Action::move_events:     move_events();     break;
      case Action::deliver_records: deliver_records(); break;
      case Action::reclaim_memory:  reclaim_memory();  break;
      default:                      return action;
        // clang-format on
    }
  }
}

StopReason RunLoop::report(Action ending) {
  // These may leave records undelivered, which only the loop deals with.
  if (ending == Action::report_exception || ending == Action::report_interrupt) short_runs_until_ = 0;
  switch (ending) {
    case Action::report_exception:
      exception_ = nullptr;
      std::rethrow_exception(std::exchange(status_.exception, nullptr));
    case Action::report_error:
      if (!failure_) {
        failure_ = model_error(*status_.halt, names_);
        phase_ = Phase::failed;
      }
      std::rethrow_exception(failure_);
    case Action::report_drained:
      return StopReason::drained;
    case Action::report_stop:
      for (const auto& worker : pool_.workers()) worker->stats().halts.retire(status_.gvt);
      status_.halt.reset();
      now_ = status_.gvt.time;
      return StopReason::stopped;
    case Action::report_interrupt:
      stop_flag_.take_interrupt();
      // If no event is left, GVT may be at a cancelled timer, whose time the simulation never reaches.
      if (phase_ != Phase::uninitialised && (status_.has_events || status_.is_any_ahead()))
        now_ = status_.gvt.time;
      return StopReason::interrupted;
    default:
      if (goal_.kind == Goal::Kind::run) now_ = status_.gvt.time;
      return StopReason::end_time;
  }
}

void RunLoop::quiesce(Goal::Kind goal) {
  // In these phases, reading must not start a `Call`, because each rank reads its states independently.
  if (goal == Goal::Kind::read && next_action(phase_, {goal}, status_) == Action::report_goal) return;
  rethrow_failure();
  struct Deferral {
    StopFlag& stop_flag;
    bool has_interrupt = false;
    ~Deferral() {
      if (has_interrupt) stop_flag.interrupt();
    }
  } deferral{stop_flag_};
  const Call call(*this);
  const auto attempt = [&] {
    set_goal(goal, start_of(now_));
    return drive();
  };
  while (report(guarded(attempt)) == StopReason::interrupted) deferral.has_interrupt = true;
}

void RunLoop::pause() {
  adopt_floating_point_mode();
  quiesce(Goal::Kind::read);
  rethrow_failure();
  if (phase_ == Phase::ahead || (status_.halt && status_.halt->error)) quiesce(Goal::Kind::save);
}

void RunLoop::restore(Time now, const std::function<void()>& fill) {
  const Call call(*this);
  guarded([&] {
    memory_.measure_heap();
    pool_.make_workers();
    pool_.begin_init(pool_.config().lps);
    fill();
    // Asking for the minimum makes each worker build the buckets of its pending set.
    pool_.for_each_worker([](Worker& worker) { worker.local_minimum(); });
    memory_.measure_heap();
  });
  now_ = now;
  phase_ = Phase::quiescent;
}

Result RunLoop::result() const {
  Result result = before_replay_ ? *before_replay_ : gather_result(pool_);
  result.time = now_;
  result.foremost_time = std::max(now_, foremost_time());
  result.wall_seconds =
      pool_.platform().virtual_seconds().value_or(static_cast<double>(stopwatch_.total()) * 1e-9);
  result.peak_memory_bytes = pool_.memory().peak();
  result.tuning = reconfigurer_.choices();
  return result;
}

// GVT must not fall back within its instant while workers are ahead of it, or a halt waits there.
void RunLoop::set_goal(Goal::Kind kind, const Stamp& limit) {
  goal_ = {kind, later(limit, start_of(now_))};
  if (status_.is_any_ahead() || status_.halt) goal_.limit = later(goal_.limit, status_.gvt);
  if (kind == Goal::Kind::save && phase_ == Phase::ahead && !status_.can_replay)
    goal_.limit = successor(status_.frontier);
  launched_from_.reset();
  deadline_.reset();
  status_.is_interrupted = stop_flag_.is_interrupted();
  status_.expired = Grace::none;
  if (phase_ == Phase::quiescent || phase_ == Phase::ahead) synchronise();
}

// No worker goes beyond it.
Stamp RunLoop::limit() const { return earlier(goal_.limit, start_of(observer_.next_call())); }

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

void RunLoop::advance() {
  if (phase_ == Phase::quiescent) reconfigurer_.reconfigure(status_.gvt.time);
  if (pool_.is_moving()) return move_events();
  deadline_.reset();
  launch(limit(), Purpose::advance);
}

// A replay only handles events. If the call has done more than that can repeat, a new run begins for the
// replay.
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

// What the calling thread does while the workers run.
Nanoseconds RunLoop::perform(Nanoseconds wall_time) {
  Nanoseconds now = stopwatch_.at(wall_time);
  const Nanoseconds delivering = callbacks_.time_delivering();
  const Nanoseconds pause = serve_host(now);
  if (phase_ == Phase::replaying) return pause;
  now += callbacks_.time_delivering() - delivering;

  // Short runs skip these tasks, so they are allowed only until soon after the start of a call that did them.
  // The gap is far longer than a launch takes, and far shorter than the periods of the tuner and the heap
  // watch.
  constexpr Nanoseconds longest_gap = 200'000;
  short_runs_until_ = stopwatch_.total() + longest_gap;

  const Nanoseconds until_next_measurement = memory_.watch();
  if (deadline_ && now > *deadline_ && !stop_flag_.is_interrupted()) stop_flag_.set(StopCause::deadline);
  const bool may_tune = !deadline_ && !exception_ && !stop_flag_.is_interrupted();
  return std::min({pause, until_next_measurement, may_tune ? reconfigurer_.watch(now) : longest_interval});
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

void RunLoop::break_down() {
  phase_ = Phase::broken;
  try {
    throw;
  } catch (const std::bad_alloc&) {
    for (const auto& worker : pool_.all_workers()) worker->stats().has_lost_track = true;
    failure_ = refused_memory_error();
  } catch (...) {
    failure_ = std::current_exception();
  }
  std::rethrow_exception(failure_);
}

}  // namespace weft::detail
