// Runs the processes of one LP.
//
// A process that waits for a time has one of the engine's timers. Everything else that wakes a process happens
// within the LP, and only appends it to a list of ready processes. Each event runs that list until it is empty.
//
// A coroutine always suspends to the scheduler, also to call a sub-process or to return from one. Resuming the
// other coroutine directly would make the stack grow wherever the compiler does not make that a tail call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "../queueing/options.hpp"
#include "facility.hpp"
#include "frame_pool.hpp"
#include "process_table.hpp"

namespace weft::detail::processes {

/// The event that ends a process's hold or its patience.
struct Wakeup {
  /// The slot of the process. By default there is none, and the event only runs those that are ready. The
  /// engine copies events in whole words, which would stall after the store of a narrower number.
  std::uint64_t slot = ~std::uint64_t{0};
};

/// A wait for the end of a process. The waits for one process form a circular list.
struct JoinWait : Wait {
  JoinWait* previous = nullptr;
  JoinWait* next = nullptr;
};

/// A wait that keeps referring to its process after it has been satisfied.
struct ClaimWait : Wait {
  /// Null if that process has ended.
  [[nodiscard]] ProcessRecord* holder() const {
    return process != nullptr && process->number == holder_number ? process : nullptr;
  }

  bool may_preempt = false;
  std::uint64_t holder_number = 0;
};

class Scheduler final : private Waitable {
  using RunState = ProcessRecord::RunState;

 public:
  /// Makes a scheduler the current one of this thread, for one event.
  class Activation {
   public:
    Activation(Scheduler& scheduler, Time now) : outer_(std::exchange(current_, &scheduler)) {
      scheduler.now_ = now;
    }
    Activation(const Activation&) = delete;
    Activation& operator=(const Activation&) = delete;
    ~Activation() { current_ = outer_; }

   private:
    Scheduler* outer_;  // A process may run a simulation of its own.
  };

  Scheduler() = default;
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  /// The language gives a coroutine's promise and its allocation no other way to find the scheduler.
  static Scheduler* current() { return current_; }

  void set_lp(LpId lp) { lp_ = lp; }
  [[nodiscard]] LpId lp() const { return lp_; }
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] FramePool& pool() { return pool_; }

  // Running.

  /// Resumes the process of `wakeup`, and then each one that is ready.
  template <class Context>
  [[gnu::always_inline]] void run(Context& context, Wakeup wakeup) {
    std::size_t turns_left = turns_per_event + records_.size();
    for (ProcessRecord* process = first_to_run(wakeup); process != nullptr; process = take_ready()) {
      if (process->has_timer) context.cancel(process->timer);
      const Time limit = resume(*process);
      process->has_timer = limit < no_limit;
      if (process->has_timer) process->timer = context.start_timer(limit, Wakeup{process->slot});
      if (--turns_left == 0) [[unlikely]] {
        context.send(lp_, 0, Wakeup{});
        break;
      }
    }
    if (deferred_error_) [[unlikely]] {
      std::rethrow_exception(deferred_error_);
    }
  }

  /// Ends all processes without resuming any. After that, `spawn` does nothing.
  void close() noexcept;
  [[nodiscard]] bool is_closed() const { return is_closed_; }

  // What `Environment` offers.

  ProcessId spawn(Coroutine body);
  void interrupt(ProcessId id);
  void kill(ProcessId id);
  /// Null if that process has ended. Throws `std::invalid_argument` if it is a process of another LP.
  [[nodiscard]] ProcessRecord* find(ProcessId id) const;
  [[nodiscard]] ProcessId running_id() const { return running_ != nullptr ? id_of(*running_) : ProcessId(); }
  void reset_statistics(Time now);
  /// A sentence for each waiting process, in the order of their numbers.
  [[nodiscard]] std::vector<std::string> describe_waits() const;

  // Waiting. These are for the running process.

  [[nodiscard]] ProcessRecord* running() const { return running_; }
  /// Of its latest wait.
  [[nodiscard]] WaitOutcome outcome() const { return outcome_; }
  void clear_outcome() { outcome_ = WaitOutcome::satisfied; }

  /// Marks a request that its target has queued.
  void enqueue(Wait& wait, Waitable& target) const {
    wait.target = &target;
    wait.process = running_;
    wait.state = Wait::State::waiting;
  }
  void enqueue_join(JoinWait& wait, const ProcessRecord& awaited);

  /// Makes it wait for at most `limit`. Returns false if the wait has ended at once, and it must not suspend.
  [[gnu::always_inline]] bool block(Wait* wait, Time limit, bool is_balking) {
    ProcessRecord& process = *running_;
    if (is_balking || process.signal != ProcessRecord::Signal::none || !lost_claims_.empty()) [[unlikely]] {
      if (ends_at_once(wait, is_balking)) return process.signal == ProcessRecord::Signal::kill;
    }
    process.wait = wait;
    process.status = RunState::waiting;
    limit_ = limit;
    return true;
  }

  void begin_call(Call& call) {
    call.outer = std::exchange(running_->call, &call);
    running_->status = RunState::calling;
  }
  /// Throws what the sub-process threw, if anything.
  void end_call() {
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
  }
  /// Notes the exception that is leaving the running coroutine.
  void note_exception() noexcept;

  // For facilities.

  void add(Facility& facility);
  void remove(Facility& facility) noexcept;

  /// The target has already taken `wait` out of its queue. Call `serve_pending` afterwards.
  void satisfy(Wait& wait) {
    wait.state = Wait::State::satisfied;
    if (wait.process->status == RunState::waiting) end_wait(*wait.process, WaitOutcome::satisfied);
  }
  /// Makes a waiting process ready, and withdraws its unsatisfied requests. Call `serve_pending` afterwards.
  void end_wait(ProcessRecord& process, WaitOutcome outcome) {
    if (process.wait != nullptr) process.wait->withdraw();
    process.outcome = outcome;
    make_ready(process);
  }

  /// Interrupts the holder of a claim that has lost its units. If the holder is not waiting, its next wait is
  /// interrupted, unless it has let go of the claim by then. Call `serve_pending` afterwards.
  void preempt(ClaimWait& claim);
  /// A claim that `preempt` has kept for its holder's next wait has moved, or has ended if `to` is null.
  static void relocate_lost_claim(const ClaimWait& from, ClaimWait* to) noexcept;

  /// A withdrawal may let other requests through. They are served only after all of a process's requests have
  /// been withdrawn, so that `first_of` never has two of them satisfied.
  void serve_later(Facility& facility) { unserved_.push_back(&facility); }
  void serve_pending() {
    if (!unserved_.empty()) [[unlikely]] {
      serve_all_pending();
    }
  }
  /// Has `wake_next` called whenever no process is ready, until it returns false.
  void check_later(Facility& condition) { notified_.push_back(&condition); }

  /// Makes the present event fail with the exception being handled, which a destructor cannot throw.
  void defer_error() noexcept { deferred_error_ = std::current_exception(); }
  /// Throws the exception being handled again, with a message that starts with `where`.
  [[noreturn]] static void rethrow_in(const std::string& where);

 private:
  // Processes that wake each other for ever would never let the engine see an interrupt, or report that time
  // stands still. So after this many turns beyond one for each process, the rest run in a new event.
  static constexpr std::size_t turns_per_event = 100'000;

  // For the waits of `join`.
  void withdraw(Wait& wait) override;
  [[nodiscard]] std::string describe(const Wait& wait) const override;

  [[nodiscard]] ProcessId id_of(const ProcessRecord& process) const;

  [[gnu::always_inline]] ProcessRecord* first_to_run(Wakeup wakeup) {
    if (wakeup.slot < records_.size() && records_[wakeup.slot].status == RunState::waiting) [[likely]] {
      ProcessRecord& process = records_[wakeup.slot];
      process.has_timer = false;
      process.outcome = WaitOutcome::timed_out;
      if (process.wait == nullptr && first_ready_ == nullptr) [[likely]] {
        process.status = RunState::ready;
        return &process;
      }
      end_wait(process, WaitOutcome::timed_out);
      serve_pending();
    }
    return take_ready();
  }

  void make_ready(ProcessRecord& process) {
    process.status = RunState::ready;
    process.next = nullptr;
    (first_ready_ == nullptr ? first_ready_ : last_ready_->next) = &process;
    last_ready_ = &process;
  }

  ProcessRecord* take_ready() {
    if (first_ready_ == nullptr && (notified_.empty() || !check_conditions())) return nullptr;
    return std::exchange(first_ready_, first_ready_->next);
  }

  // Returns the time limit of the wait that the process has then begun.
  [[gnu::always_inline]] Time resume(ProcessRecord& process) {
    if (process.status == RunState::ready) [[likely]] {
      running_ = &process;
      process.status = RunState::running;
      outcome_ = process.outcome;
      if (process.call == nullptr) [[likely]] {
        process.body.promise().resume();
      } else {
        process.status = RunState::calling;
      }
      if (process.status == RunState::waiting || follow_calls(process)) [[likely]] {
        running_ = nullptr;
        return limit_;
      }
    }
    process.next = std::exchange(first_free_, &process);
    return no_limit;
  }

  bool follow_calls(ProcessRecord& process);
  bool ends_at_once(Wait* wait, bool is_balking);
  bool take_lost_claims(const ProcessRecord& process);
  void deliver_interrupt(ProcessRecord& process);
  void finish(ProcessRecord& process);
  [[noreturn]] void fail(ProcessRecord& process);
  bool check_conditions();
  void serve_all_pending();

  static constinit thread_local Scheduler* current_;  // NOLINT(*-avoid-non-const-global-variables)

  Time now_ = 0;
  Time limit_ = 0;
  ProcessRecord* running_ = nullptr;
  ProcessRecord* first_ready_ = nullptr;
  ProcessRecord* last_ready_ = nullptr;
  WaitOutcome outcome_ = WaitOutcome::satisfied;
  bool is_closed_ = false;
  LpId lp_ = 0;
  std::exception_ptr deferred_error_;
  ProcessTable records_;
  std::vector<ClaimWait*> lost_claims_;  // Preempted, and their holders have not been interrupted yet.
  std::vector<Facility*> notified_;      // Null for one that has been destroyed.
  std::vector<Facility*> unserved_;
  std::size_t next_notified_ = 0;
  ProcessRecord* first_free_ = nullptr;
  std::uint64_t spawned_ = 0;
  FramePool pool_;
  std::vector<JoinWait*> joiners_;  // The earliest for each slot. It grows only when a process is joined.
  std::vector<Facility*> facilities_;
  Time statistics_start_ = 0;
  std::exception_ptr thrown_;       // On its way from a coroutine to its caller.
  std::exception_ptr last_thrown_;  // To recognise it when it leaves the caller too.
  const char* thrower_ = "";        // The function that `last_thrown_` left first.
};

}  // namespace weft::detail::processes
