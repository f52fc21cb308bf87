#include "scheduler.hpp"

#include <algorithm>
#include <new>
#include <stdexcept>

#include "../../base/annotated_error.hpp"

namespace weft::detail::processes {

using Signal = ProcessRecord::Signal;

constinit thread_local Scheduler* Scheduler::current_ = nullptr;  // NOLINT(*-avoid-non-const-global-variables)
constinit thread_local Promise* Promise::starting_ = nullptr;     // NOLINT(*-avoid-non-const-global-variables)

void* Promise::operator new(std::size_t size) {
  Scheduler* const scheduler = Scheduler::current();
  return FramePool::allocate_frame(scheduler != nullptr ? &scheduler->pool() : nullptr, size);
}

void Promise::operator delete(void* frame, std::size_t size) noexcept { FramePool::free_frame(frame, size); }

void Promise::unhandled_exception() noexcept { Scheduler::current()->note_exception(); }

Scheduler::~Scheduler() {
  for (Facility* facility : facilities_) facility->scheduler_ = nullptr;
}

// All waits end first, so that the claims that are released with the frames are not granted to anyone.
void Scheduler::close() noexcept {
  is_closed_ = true;
  running_ = nullptr;
  for (std::size_t slot = 0; slot < records_.size(); ++slot) {
    ProcessRecord& process = records_[slot];
    if (process.status == RunState::waiting && process.wait != nullptr) process.wait->withdraw();
    process.status = RunState::ended;
    process.number = 0;
    unserved_.clear();
  }
  for (std::size_t slot = records_.size(); slot-- > 0;) records_[slot].body = {};
}

ProcessId Scheduler::spawn(Coroutine body) {
  if (body.empty()) throw std::invalid_argument("spawn: this Process has already been spawned or awaited");
  if (is_closed_) return {};
  ProcessRecord& process =
      first_free_ != nullptr ? *std::exchange(first_free_, first_free_->next) : records_.add(pool_);
  process.body = std::move(body);
  process.number = ++spawned_;
  process.outcome = WaitOutcome::satisfied;
  process.signal = Signal::none;
  make_ready(process);
  return id_of(process);
}

ProcessId Scheduler::id_of(const ProcessRecord& process) const {
  ProcessId id;
  id.number_ = process.number;
  id.lp_ = lp_;
  id.slot_ = process.slot;
  return id;
}

ProcessRecord* Scheduler::find(ProcessId id) const {
  if (id.number_ == 0) return nullptr;
  if (id.lp_ != lp_) {
    throw std::invalid_argument("this ProcessId belongs to LP " + std::to_string(id.lp_) +
                                ", and only that LP can use it; send that LP a message");
  }
  return id.slot_ < records_.size() && records_[id.slot_].number == id.number_ ? &records_[id.slot_] : nullptr;
}

void Scheduler::interrupt(ProcessId id) {
  ProcessRecord* const process = find(id);
  if (process == nullptr) return;
  deliver_interrupt(*process);
  serve_pending();
}

void Scheduler::deliver_interrupt(ProcessRecord& process) {
  if (process.status == RunState::waiting) return end_wait(process, WaitOutcome::interrupted);
  const bool is_interrupted = process.status == RunState::ready && process.outcome == WaitOutcome::interrupted;
  if (!is_interrupted && process.signal == Signal::none) process.signal = Signal::interrupt;
}

// The record passes through the ready list before it is reused, because `run` has to cancel its timer.
void Scheduler::kill(ProcessId id) {
  ProcessRecord* const process = find(id);
  if (process == nullptr) return;
  if (process == running_) {
    process->signal = Signal::kill;
    return;
  }
  if (process->status == RunState::waiting) end_wait(*process, WaitOutcome::interrupted);
  serve_pending();
  finish(*process);
}

void Scheduler::finish(ProcessRecord& process) {
  process.status = RunState::ended;
  process.number = 0;
  process.call = nullptr;
  process.body = {};
  while (process.slot < joiners_.size() && joiners_[process.slot] != nullptr) {
    JoinWait& wait = *joiners_[process.slot];
    withdraw(wait);
    satisfy(wait);
  }
  serve_pending();
}

// Either a sub-process is to be resumed, or the running coroutine has suspended for another reason than to
// wait. Returns true when the process waits, and false if it ends first.
bool Scheduler::follow_calls(ProcessRecord& process) {
  while (process.status != RunState::waiting) {
    if (process.status == RunState::running) {
      const bool has_returned = process.innermost().promise().is_done();
      if (!has_returned && process.signal != Signal::kill) {
        thrown_ = std::make_exception_ptr(
            std::logic_error("a process may co_await only a sub-process or a wait of its Environment"));
        fail(process);
      }
      if (!has_returned || process.call == nullptr) {
        if (thrown_) fail(process);
        running_ = nullptr;
        finish(process);
        return false;
      }
      process.call = process.call->outer;
    }
    process.status = RunState::running;
    process.innermost().promise().resume();
  }
  return true;
}

void Scheduler::note_exception() noexcept {
  thrown_ = std::current_exception();
  if (thrown_ == last_thrown_) return;
  last_thrown_ = thrown_;
  thrower_ = running_->innermost().name();
}

void Scheduler::fail(ProcessRecord& process) {
  std::string where = "process " + process.label();
  if (thrown_ == last_thrown_ && thrower_ != process.body.name()) where.append(", in ").append(thrower_);
  running_ = nullptr;
  finish(process);
  try {
    std::rethrow_exception(std::exchange(thrown_, nullptr));
  } catch (...) {
    rethrow_in(where);
  }
}

void Scheduler::rethrow_in(const std::string& where) {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    throw;  // The engine reports it as a `MemoryError`.
  } catch (const std::exception& cause) {
    throw AnnotatedError(where + ": " + cause.what());
  } catch (...) {
    throw AnnotatedError(where + ": it threw something that is not a std::exception");
  }
}

// A request that balks was never going to wait, so it does not use up an interrupt.
bool Scheduler::ends_at_once(Wait* wait, bool is_balking) {
  ProcessRecord& process = *running_;
  if (is_balking) {
    outcome_ = WaitOutcome::timed_out;
  } else if (take_lost_claims(process) || process.signal != Signal::none) {
    outcome_ = WaitOutcome::interrupted;
    if (process.signal == Signal::interrupt) process.signal = Signal::none;
  } else {
    return false;
  }
  if (wait != nullptr) wait->withdraw();
  serve_pending();
  return true;
}

void Scheduler::preempt(ClaimWait& claim) {
  claim.state = Wait::State::preempted;
  claim.target = nullptr;
  ProcessRecord* const holder = claim.holder();
  if (holder == nullptr) return;
  if (holder->status == RunState::waiting) return end_wait(*holder, WaitOutcome::interrupted);
  if (holder->status == RunState::ready && holder->outcome == WaitOutcome::interrupted) return;
  lost_claims_.push_back(&claim);
  claim.target = this;
  claim.slot = static_cast<std::uint32_t>(lost_claims_.size() - 1);
}

void Scheduler::relocate_lost_claim(const ClaimWait& from, ClaimWait* to) noexcept {
  std::vector<ClaimWait*>& claims = static_cast<Scheduler*>(from.target)->lost_claims_;
  if (to != nullptr) {
    claims[from.slot] = to;
    return;
  }
  claims.back()->slot = from.slot;
  claims[from.slot] = claims.back();
  claims.pop_back();
}

// It also drops the claims that have outlived their holders.
bool Scheduler::take_lost_claims(const ProcessRecord& process) {
  bool has_lost_one = false;
  for (std::size_t index = lost_claims_.size(); index-- > 0;) {
    ClaimWait& claim = *lost_claims_[index];
    if (claim.holder() != nullptr && claim.holder() != &process) continue;
    has_lost_one = has_lost_one || claim.holder() == &process;
    relocate_lost_claim(claim, nullptr);
    claim.target = nullptr;
  }
  return has_lost_one;
}

void Scheduler::enqueue_join(JoinWait& wait, const ProcessRecord& awaited) {
  if (awaited.slot >= joiners_.size()) joiners_.resize(records_.size());
  JoinWait*& first = joiners_[awaited.slot];
  if (first == nullptr) first = wait.previous = &wait;
  wait.next = first;
  wait.previous = first->previous;
  wait.previous->next = first->previous = &wait;
  wait.slot = awaited.slot;
  enqueue(wait, *this);
}

void Scheduler::withdraw(Wait& wait) {
  auto& join = static_cast<JoinWait&>(wait);
  join.previous->next = join.next;
  join.next->previous = join.previous;
  if (joiners_[join.slot] == &join) joiners_[join.slot] = join.next != &join ? join.next : nullptr;
}

std::string Scheduler::describe(const Wait& wait) const { return "the end of " + records_[wait.slot].label(); }

std::vector<std::string> Scheduler::describe_waits() const {
  std::vector<const ProcessRecord*> waiting;
  for (std::size_t slot = 0; slot < records_.size(); ++slot) {
    if (records_[slot].status == RunState::waiting) waiting.push_back(&records_[slot]);
  }
  std::ranges::sort(waiting, {}, &ProcessRecord::number);
  std::vector<std::string> sentences;
  for (const ProcessRecord* process : waiting) {
    std::string& text = sentences.emplace_back(process->label());
    if (process->call != nullptr) text.append(", in ").append(process->innermost().name()).append(",");
    if (process->wait != nullptr) {
      text += " waits for " + process->wait->target->describe(*process->wait);
    } else {
      text += process->has_timer ? " waits for the end of a hold" : " waits for an interrupt";
    }
  }
  return sentences;
}

void Scheduler::add(Facility& facility) {
  facilities_.push_back(&facility);
  facility.scheduler_ = this;
  facility.index_ = facilities_.size() - 1;
  if (statistics_start_ > 0) facility.reset_statistics(statistics_start_);
}

void Scheduler::remove(Facility& facility) noexcept {
  facilities_.back()->index_ = facility.index_;
  facilities_[facility.index_] = facilities_.back();
  facilities_.pop_back();
  std::ranges::replace(notified_, &facility, nullptr);
  std::erase(unserved_, &facility);
  try {
    serve_pending();
  } catch (...) {
    defer_error();
  }
}

void Scheduler::reset_statistics(Time now) {
  if (!(now >= now_ && now < no_limit))
    reject_number("reset_statistics: the time must be finite and not before the LP's latest event", now);
  now_ = statistics_start_ = now;
  for (Facility* facility : facilities_) facility->reset_statistics(now);
}

void Scheduler::serve_all_pending() {
  // NOLINTNEXTLINE(modernize-loop-convert): serving may append to the list.
  for (std::size_t index = 0; index < unserved_.size(); ++index) unserved_[index]->serve();
  unserved_.clear();
}

// Returns whether that has made a process ready.
bool Scheduler::check_conditions() {
  for (; next_notified_ < notified_.size(); ++next_notified_) {
    if (notified_[next_notified_] == nullptr || !notified_[next_notified_]->wake_next()) continue;
    serve_pending();
    return true;
  }
  notified_.clear();
  next_notified_ = 0;
  return false;
}

}  // namespace weft::detail::processes
