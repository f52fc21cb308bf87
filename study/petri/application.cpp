#include "application.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "../../models/queueing/queueing.hpp"

namespace weft::detail::petri {
namespace {

struct StationState {
  LpId self;
  Random random;
  std::uint64_t sends = 0;
  std::vector<Time> busy_until{};  // Of each server in use: a heap with the earliest on top.
};

class StationHandler {
 public:
  StationHandler(const Station& station, StationState state, const Key& cause, std::uint64_t name)
      : station_(station), state_(std::move(state)), cause_(cause), now_(cause[0]), name_(name) {}

  void admit_first_jobs() {
    for (std::uint32_t job = 0; job < station_.jobs; ++job) schedule(state_.self, 0, Message::Kind::arrival);
  }

  void await_entry() {
    if (station_.interarrival)
      schedule(state_.self, state_.random.exponential(*station_.interarrival), Message::Kind::entry);
  }

  // Returns how long the job stays.
  Time serve() {
    std::vector<Time>& busy_until = state_.busy_until;
    Time stay = 0;
    if (busy_until.size() == station_.servers || (!busy_until.empty() && busy_until.front() <= now_)) {
      stay = std::max(busy_until.front() - now_, 0.0);
      std::ranges::pop_heap(busy_until, std::greater());
      busy_until.pop_back();
    }
    stay += draw_service(station_, state_.random);
    busy_until.push_back(now_ + stay);
    std::ranges::push_heap(busy_until, std::greater());
    return stay;
  }

  void await_departure(Time stay) { schedule(state_.self, stay, Message::Kind::departure); }

  void pass_on(Time delay) {
    const auto route =
        std::ranges::upper_bound(station_.routes, state_.random.uniform(), {}, &Route::cumulative);
    if (route != station_.routes.end()) schedule(route->to, delay + station_.transit, Message::Kind::arrival);
  }

  Execution finish() && { return {{cause_, std::move(state_)}, std::move(new_events_)}; }

 private:
  void schedule(LpId target, Time delay, Message::Kind kind) {
    const Time time = now_ + delay;
    const double step = time > now_ ? 0 : cause_[1] + 1;
    const Key key{time, step, static_cast<double>(state_.self), static_cast<double>(state_.sends++),
                  static_cast<double>(name_)};
    new_events_.push_back({key, Message{target, kind}});
  }

  const Station& station_;
  StationState state_;
  Key cause_;
  Time now_;
  std::uint64_t name_;
  std::vector<Token> new_events_;
};

}  // namespace

Execution start_station(const Station& station, LpId self, std::uint64_t seed) {
  StationHandler handler(station, {self, Random(seed, self)}, start_key, 0);
  handler.admit_first_jobs();
  handler.await_entry();
  return std::move(handler).finish();
}

Execution execute(const Station& station, Sending sending, const Token& state, const Token& event,
                  std::uint64_t name) {
  StationHandler handler(station, state.as<StationState>(), event.key, name);
  const Message::Kind kind = event.as<Message>().kind;
  if (kind == Message::Kind::entry) handler.await_entry();
  if (kind == Message::Kind::departure) {
    handler.pass_on(0);
  } else if (sending == Sending::arrival) {
    handler.pass_on(handler.serve());
  } else {
    handler.await_departure(handler.serve());
  }
  return std::move(handler).finish();
}

}  // namespace weft::detail::petri
