// The loop on the calling thread that takes a simulation to the point that the host's call needs.
//
// The workers stop wherever they are when the stop flag is set. The loop then synchronises them at the true
// GVT, and `next_action` decides from their status what to do next. Every run ends in this way, so between runs
// nothing is speculative and nothing is in transit. The phase records any work that an interrupt leaves
// unfinished, and the next call continues it.
#pragma once

#include <exception>
#include <optional>

#include "../../base/floating_point_mode.hpp"
#include "../memory/memory_guard.hpp"
#include "../model/names.hpp"
#include "next_action.hpp"
#include "observer.hpp"
#include "reconfigurer.hpp"

namespace weft::detail {

class RunLoop final : private PeriodicTasks {
 public:
  /// The four parts outlive the loop.
  RunLoop(WorkerPool& pool, MemoryGuard& memory, Callbacks& callbacks, Observer& observer,
          const ModelNames& names, std::unique_ptr<TuningPolicy> policy)
      : pool_(pool),
        memory_(memory),
        callbacks_(callbacks),
        observer_(observer),
        names_(names),
        reconfigurer_(pool, replay_, stopwatch_, callbacks, std::move(policy)) {}

  /// From now on, handlers are called in the calling thread's current floating-point mode, which it returns.
  FloatingPointMode adopt_floating_point_mode();

  /// Adopts the floating-point mode, and handles the events before `end`, or up to and including it.
  StopReason run(Time end, bool includes_end);
  /// Reaches a goal other than a run's. An interrupt is left for the next run.
  void quiesce(Goal::Kind goal) {
    if (goal != Goal::Kind::read || phase_ != Phase::quiescent) drive_to(goal);
  }
  /// Brings every LP to one point, where the host may copy or change them. It delivers records only if workers
  /// have to catch up for that. Throws the model's error, if that point is one.
  void pause();
  /// In place of `init`: `fill` gives the workers their LPs and events as they were at `now`.
  void restore(Time now, const std::function<void()>& fill);

  /// Calls `work`, which uses the workers. If it throws, their state is unknown, and the phase becomes
  /// `broken`.
  template <class Work>
  auto guarded(Work work) -> decltype(work()) try {
    return work();
  } catch (...) {
    break_down();
  }
  /// Throws the stored error if the phase is `failed` or `broken`.
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

  [[nodiscard]] Phase phase() const { return phase_; }
  [[nodiscard]] bool is_running() const { return is_running_; }
  /// The time that the simulation has reached, and that of the worker furthest ahead.
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] Time foremost_time() const { return status_.frontier.time; }
  /// The result so far. The caller fills in `reason`.
  [[nodiscard]] Result result() const;
  [[nodiscard]] Reconfigurer& reconfigurer() { return reconfigurer_; }

 private:
  class Call;

  [[nodiscard]] bool is_expected_to_be_short() const;
  void begin_run();
  void set_goal(Goal::Kind kind, const Stamp& limit);
  [[nodiscard]] Stamp limit() const;
  void drive_to(Goal::Kind goal);
  Action drive();
  StopReason report(Action ending);
  [[noreturn]] void break_down();

  // In actions.cpp.
  void initialise();
  void deliver_records_of_init();
  void step();
  void advance();
  void observe();
  void move_events();
  void catch_up();
  void begin_replay();
  void replay();
  [[nodiscard]] Stamp bound_of_records() const;
  void deliver_records();
  void reclaim_memory();
  void launch(const Stamp& limit, Purpose purpose);
  void synchronise();
  [[nodiscard]] Status own_status(bool has_records_due);

  // In periodic_tasks.cpp.
  Nanoseconds perform(Nanoseconds wall_time) override;
  Nanoseconds serve_host(Nanoseconds now);
  [[nodiscard]] Progress progress() const;

  WorkerPool& pool_;
  StopFlag& stop_flag_ = pool_.stop_flag();
  MemoryGuard& memory_;
  Callbacks& callbacks_;
  Observer& observer_;
  ModelNames names_;
  Stopwatch stopwatch_;
  Replay replay_{pool_};
  Reconfigurer reconfigurer_;

  Phase phase_ = Phase::uninitialised;
  Status status_;  // During a replay, this remains the status of the replay's target.
  Time now_ = 0;
  Nanoseconds short_runs_until_ = 0;  // On the stopwatch.
  std::optional<FloatingPointMode> floating_point_mode_;
  std::optional<Result> before_replay_;  // The counters to show during a replay.
  std::exception_ptr failure_;           // The error, in the phases `failed` and `broken`.

  // The state of the current call.
  bool is_running_ = false;
  Goal goal_;
  std::exception_ptr exception_;         // This process's part of `Status::exception`.
  std::optional<Stamp> launched_from_;   // GVT at the last launch.
  std::optional<Nanoseconds> deadline_;  // When to give up waiting for the workers to catch up.
};

}  // namespace weft::detail
