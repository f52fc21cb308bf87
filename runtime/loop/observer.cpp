#include "observer.hpp"

#include <stdexcept>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../base/floating_point_mode.hpp"
#include "../../base/text.hpp"
#include "../memory/memory_guard.hpp"
#include "../model/context.hpp"

namespace weft::detail {

Observer::Observer(WorkerPool& pool, MemoryGuard& memory, ObserveHook observe, ObserverPeers* peers)
    : pool_(pool),
      memory_(memory),
      observe_(std::move(observe)),
      peers_(peers),
      grid_(pool.config().resolution) {
  if (!observe_) return;
  state_.next_call = 0;
  reseed(pool.config().seed);
}

void Observer::reseed(std::uint64_t seed) { state_.random = Random(seed, outside); }

bool Observer::call() {
  now_ = std::exchange(state_.next_call, never);
  visitor_ = nullptr;
  stops_ = false;
  may_replay_ = true;
  Halts& halts = pool_.workers().front()->stats().halts;
  const auto call_model = [&] {
    const FloatingPointGuard guard;  // A change of mode would reach this thread's handlers alone.
    observe_(*this);
  };
  try {
    if (peers_ == nullptr) {
      call_model();
    } else {
      peers_->call_together([&] {
        call_model();
        return "the next call at " + number_text(state_.next_call) + "\n" + std::to_string(injected_) +
               " events from outside\n" + (stops_ ? "a stop" : "no stop");
      });
    }
    if (stops_) halts.add({start_of(now_), {}, 0, nullptr});
  } catch (...) {
    halts.add({start_of(now_), stamp(), outside, std::current_exception()});
  }
  return may_replay_;
}

Injection Observer::address(LpId to, Time time) {
  const Header header{time + 0.0, first_tiebreak + priority_offset, outside, to,
                      serial_of(injected_++, Kind::event)};
  return {pool_.holds(to) ? &pool_.owner_of(to).partition() : nullptr, header};
}

LpId Observer::lp_count() const { return pool_.config().lps; }

Stamp Observer::stamp() const { return {now_, 1, outside, 0}; }

bool Observer::saves_states() const { return pool_.mode().speculates; }

Random& Observer::random() {
  refuse_within_visit("random");
  return state_.random;
}

void Observer::visit_lps(const char* caller, const LpVisit& visit) {
  refuse_within_visit(caller);
  const Random random_before = state_.random;
  visitor_ = caller;
  LpFailure failure = pass_over_lps(pool_, visit);
  visitor_ = nullptr;
  if (state_.random != random_before) {  // Through a reference that the model took earlier.
    failure = {
        0, std::make_exception_ptr(std::logic_error(
               std::string("the function that ") + caller + " calls for each LP has drawn from world.random()" +
               ", but the LPs are visited in no fixed order; draw the numbers beforehand"))};
  }
  if (peers_ != nullptr) failure = peers_->lowest_failure(failure);
  if (failure.error) std::rethrow_exception(failure.error);
}

Injection Observer::prepare_to_send(LpId to, Time delay) {
  refuse_within_visit("send");
  if (to >= lp_count()) {
    throw std::invalid_argument("send: there is no LP " + std::to_string(to) + "; they are numbered 0 to " +
                                std::to_string(lp_count() - 1));
  }
  const Time time = time_after("send", delay);
  count_output();
  forbid_replay();
  return address(to, time);
}

bool Observer::prepare_to_emit() {
  refuse_within_visit("emit");
  count_output();
  return peers_ == nullptr || peers_->is_first_rank();
}

void Observer::prepare_to_update() {
  refuse_within_visit("update");
  forbid_replay();
}

void Observer::again_in(Time delay) {
  refuse_within_visit("again_in");
  const Time time = delay > 0 ? time_after("again_in", delay) : now_;
  if (!(time > now_)) {
    throw std::invalid_argument("again_in: the delay must be above 0" +
                                std::string(delay > 0 ? " even after rounding" : "") + ", not " +
                                number_text(delay));
  }
  state_.next_call = time;
}

void Observer::stop() {
  refuse_within_visit("stop");
  stops_ = true;
}

void Observer::refuse_within_visit(const char* caller) const {
  if (visitor_ == nullptr) return;
  throw std::logic_error(
      std::string("world.") + caller + " cannot be called from the function that " + visitor_ +
      " calls for each LP, since the LPs are visited in no fixed order; call it before or after");
}

Time Observer::time_after(const char* caller, Time delay) const {
  const auto reject = [&](const std::string& why) {
    throw std::invalid_argument(std::string(caller) + ": the delay " + number_text(delay) + " " + why);
  };
  if (!(grid_.round(delay) >= 0 && delay < never)) reject("must be finite and not negative");
  const Time time = grid_.sum(now_, delay);
  if (time > grid_.latest())
    reject("leads to a time that is " + (grid_.exists() ? too_large_for(grid_) : "infinite"));
  return time;
}

// One call may send without end, as a handler may.
void Observer::count_output() {
  constexpr std::uint64_t between_checks = 64;
  if (++outputs_ % between_checks != 0) return;
  for (const auto& worker : pool_.workers()) worker->meter_memory(0);
  pool_.memory().measure_heap();
  try {
    memory_.make_room(now_);
  } catch (const MemoryError&) {
    throw TooManySends(pool_.memory().limit());
  }
}

}  // namespace weft::detail
