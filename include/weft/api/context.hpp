// What a handler can see and do.
#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include "basics.hpp"
#include "model.hpp"
#include "random.hpp"

namespace weft {

namespace detail {
struct Header;
struct OwnTypes;
template <class Model>
struct HandlerCall;
template <class Model>
class ModelProgram;
}  // namespace detail

/// The `sender()` of an event that came from `Simulation::inject` or `World::send`.
inline constexpr LpId outside = std::numeric_limits<LpId>::max();

/// Identifies a started timer, so that it can be cancelled. Keep it in the LP's `State`.
class Timer {
 public:
  friend bool operator==(const Timer&, const Timer&) = default;

 private:
  template <class>
  friend class Context;
  friend struct detail::OwnTypes;

  Time time_ = 0;
  std::uint64_t tiebreak_ = 0;  // 0 in a default timer, which therefore precedes every event.
  std::uint64_t earlier_sends_ = 0;
  std::uint64_t owner_ = 0;
};

template <class Model>
class Context {
 public:
  using Event = typename Model::Event;
  using Record = typename detail::RecordOf<Model>::Type;

  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() = default;

  [[nodiscard]] Time now() const;
  [[nodiscard]] LpId self() const;
  [[nodiscard]] LpId lp_count() const;
  /// Who sent this event: `outside` if it was injected, and `self()` in `init`.
  [[nodiscard]] LpId sender() const;
  /// The LP's own stream of random numbers.
  [[nodiscard]] Random& random();
  /// One of the LP's `Model::random_streams` streams. Stream 0 is the one above.
  [[nodiscard]] Random& random(unsigned stream);
  /// The `Model::Global`, with its value from the latest call of `observe` before this event.
  [[nodiscard]] const auto& global() const;

  /// Among events at one time and microstep, a lower `priority`, in -128..127, comes first.
  [[gnu::always_inline]] inline void send(LpId to, Time delay, const Event& event, int priority = 0);
  [[gnu::always_inline]] inline void send(LpId to, Time delay, Event&& event, int priority = 0);
  /// The same, for an absolute time.
  [[gnu::always_inline]] inline void send_at(LpId to, Time time, const Event& event, int priority = 0);
  [[gnu::always_inline]] inline void send_at(LpId to, Time time, Event&& event, int priority = 0);

  /// Sends this LP an event that can be cancelled.
  Timer start_timer(Time delay, Event event);
  Timer start_timer_at(Time time, Event event);
  /// Does nothing to a default timer, or to one that has fired or been cancelled.
  void cancel(const Timer& timer);

  /// Passes `record` to `Simulation::on_record`, if and when this event commits.
#pragma push_macro("emit")
#undef emit
  void emit(Record record) { emit_record(std::move(record)); }
#pragma pop_macro("emit")
  /// The same, for programs in which Qt has defined `emit` as a macro.
  void emit_record(Record record);

  /// Ends the run just after this event. If there is a lookahead, the run ends at `now() + lookahead` instead.
  /// If there are links, the longest of their lookaheads is used.
  void stop();

  // These overloads exist only to warn of a likely mistake.
  [[deprecated("weft: the destination is a floating-point number; the order is send(to, delay, event)")]] void
  send(std::floating_point auto to, Time delay, Event event, int priority = 0) {
    send(static_cast<LpId>(to), delay, std::move(event), priority);
  }
  [[deprecated("weft: the destination is a floating-point number; the order is send_at(to, time, event)")]] void
  send_at(std::floating_point auto to, Time time, Event event, int priority = 0) {
    send_at(static_cast<LpId>(to), time, std::move(event), priority);
  }

 private:
  friend class detail::ModelProgram<Model>;
  Context(auto& lp, const detail::Header& event, auto& effects, const auto& rules)
      : call_{lp, event, effects, rules} {}
  [[gnu::always_inline]] inline Timer start(const detail::Header& header, Event&& event);

  detail::HandlerCall<Model> call_;
};

}  // namespace weft
