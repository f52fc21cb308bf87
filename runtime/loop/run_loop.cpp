// The calls that the run loop offers, and the loop itself.
#include "run_loop.hpp"

#include <algorithm>
#include <new>

#include "../memory/memory_errors.hpp"
#include "../workers/statistics.hpp"
#include "model_error.hpp"

namespace weft::detail {

// One call of the host that needs the workers. During it, the heap's growth is the model's. At its end the
// host's floating-point mode is restored, even if a handler has changed it. If the system refuses the workers'
// threads, nothing has changed. It also stops the stopwatch, which a short run may never have started.
class RunLoop::Call {
 public:
  explicit Call(RunLoop& loop, FloatingPointMode hosts_mode = FloatingPointMode::of_this_thread())
      : loop_(loop), hosts_mode_(hosts_mode) {
    try {
      loop.pool_.spawn_threads();
    } catch (const std::bad_alloc&) {
      std::rethrow_exception(refused_memory_error());
    }
    loop.stop_flag_.begin_run();
    loop.memory_.begin_call();
    if (!loop.floating_point_mode_) loop.floating_point_mode_ = hosts_mode;
    if (loop.floating_point_mode_ != hosts_mode) loop.floating_point_mode_->apply();
    loop.is_running_ = true;
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() {
    hosts_mode_.apply();
    loop_.memory_.end_call();
    loop_.stopwatch_.stop();
    loop_.is_running_ = false;
  }

 private:
  RunLoop& loop_;
  FloatingPointMode hosts_mode_;
};

// Work that an interrupt has left unfinished belongs to the earlier run. So it is completed in that run's
// floating-point mode, before the new mode is adopted.
FloatingPointMode RunLoop::adopt_floating_point_mode() {
  const FloatingPointMode mode = FloatingPointMode::of_this_thread();
  if (floating_point_mode_ && floating_point_mode_ != mode && !failure_) {
    quiesce(Goal::Kind::read);
    guarded([&] { pool_.adapt_to_floating_point_mode(); });
  }
  floating_point_mode_ = mode;
  return mode;
}

StopReason RunLoop::run(Time end, bool includes_end) {
  rethrow_failure();
  const Call call(*this, adopt_floating_point_mode());
  return report(guarded([&] {
    goal_.kind = Goal::Kind::run;
    goal_.limit = includes_end ? end_of(end) : start_of(end);
    goal_.is_short = is_expected_to_be_short();
    if (!goal_.is_short) begin_run();
    return drive();
  }));
}

// Only if the latest runs were short, and nothing but events lies between here and the limit.
bool RunLoop::is_expected_to_be_short() const {
  const Stamp& limit = goal_.limit;
  return stopwatch_.total() < short_runs_until_ && phase_ == Phase::quiescent && pool_.is_plain_sequential() &&
         limit.time >= now_ && !before(start_of(observer_.next_call()), limit) &&
         pool_.workers().front()->stats().halts.all().empty() && !stop_flag_.is_interrupted() &&
         !callbacks_.is_progress_due(stopwatch_.total());
}

// Prepares for the launches that the goal may take.
void RunLoop::begin_run() {
  const Time end = goal_.limit.time;
  stopwatch_.start();
  const bool has_new_reader = callbacks_.note_readers();
  const bool needs_last_snapshot = phase_ == Phase::replaying || (phase_ == Phase::ahead && status_.can_replay);
  if (!needs_last_snapshot) replay_.begin_run(now_, end, phase_ == Phase::uninitialised, stopwatch_.total());
  // Workers that went ahead without a reader have kept no records, and must make them again.
  if (needs_last_snapshot && has_new_reader && phase_ == Phase::ahead) begin_replay();
  reconfigurer_.begin_run(end);
  set_goal(Goal::Kind::run, goal_.limit);
}

// Returns the action that ends the call.
Action RunLoop::drive() {
  while (true) {
    switch (const Action action = next_action(phase_, goal_, status_)) {
        // clang-format off
      case Action::initialise:      initialise();      break;
      case Action::step:            step();            break;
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

void RunLoop::drive_to(Goal::Kind goal) {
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
  stopwatch_.start();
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
  stopwatch_.start();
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
