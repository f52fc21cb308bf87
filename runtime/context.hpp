// What a handler can see and do.
#pragma once

#include <limits>
#include <utility>

#include "weft/runtime/model.hpp"
#include "weft/runtime/random.hpp"
#include "weft/runtime/rules.hpp"
#include "weft/sched/events/packing.hpp"
#include "weft/sched/partition/lp.hpp"

namespace weft {

/// The `sender()` of an event that came from `Simulation::inject`.
inline constexpr LpId outside = std::numeric_limits<LpId>::max();

/// Names a started timer, so that it can be cancelled. Keep it in the LP's `State`.
class Timer {
 public:
  friend bool operator==(const Timer&, const Timer&) = default;

 private:
  template <class>
  friend class Context;

  Time time_ = 0;
  std::uint64_t rank_ = 0;  // 0 in a default timer, which so lies in the past of every event.
  std::uint64_t earlier_sends_ = 0;
  std::uint64_t owner_ = 0;
};

namespace detail {
template <class Model>
class ModelProgram;

inline constexpr std::uint64_t default_priority_rank = 128;
}  // namespace detail

template <class Model>
class Context {
 public:
  using Event = typename Model::Event;
  using Record = typename detail::RecordOf<Model>::Type;

  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() = default;

  [[nodiscard]] Time now() const { return event_.time; }
  [[nodiscard]] LpId self() const { return event_.target; }
  [[nodiscard]] LpId lp_count() const { return rules_.lps(); }
  /// Who sent this event: `outside` if it was injected, and `self()` in `init`.
  [[nodiscard]] LpId sender() const { return event_.sender; }
  [[nodiscard]] Random& random() { return lp_.random; }

  /// Among events at one time and step, a lower `priority`, in -128..127, comes first.
  [[gnu::always_inline]] void send(LpId to, Time delay, const Event& event, int priority = 0) {
    post(address(to, delay, priority, detail::Kind::event), event);
  }
  [[gnu::always_inline]] void send(LpId to, Time delay, Event&& event, int priority = 0) {
    post(address(to, delay, priority, detail::Kind::event), std::move(event));
  }

  /// Sends this LP an event that can be withdrawn.
  Timer start_timer(Time delay, Event event) {
    const detail::Header header = address(self(), delay, 0, detail::Kind::timer);
    Timer timer;
    timer.time_ = header.time;
    timer.rank_ = header.rank;
    timer.earlier_sends_ = lp_.sends;
    timer.owner_ = self();
    post(header, std::move(event));
    return timer;
  }

  /// Does nothing to a default timer, or to one that has fired or been cancelled.
  void cancel(const Timer& timer) {
    if (timer.rank_ == 0) return;
    if (timer.owner_ != self()) detail::Rules::reject_foreign_timer(static_cast<LpId>(timer.owner_));
    const detail::Header cancellation{timer.time_, timer.rank_, self(), self(),
                                      detail::serial_of(timer.earlier_sends_, detail::Kind::cancellation)};
    if (!detail::before(event_, cancellation)) return;
    [[maybe_unused]] Message& message = effects_.send(cancellation);
    if constexpr (Packer::payload_size > 0) message.payload = {};
  }

  /// Passes `record` to `Simulation::on_record`, if and when this event commits.
  void emit(Record record) {
    static_assert(detail::HasRecord<Model>, "weft: to call emit, the model needs a nested type Record");
    if (effects_.wants_records) {
      effects_.records.push_back({detail::stamp_of(event_), self(), effects_.entry, std::move(record)});
    }
  }

  /// Ends the run just after this event, or with a lookahead at `now() + lookahead`: that of the slowest link,
  /// if there are links.
  void stop() { effects_.stop = true; }

 private:
  friend class detail::ModelProgram<Model>;
  using Packer = detail::Packing<Event>;
  using Message = typename Packer::Message;
  using Effects = detail::Effects<Message, Record>;

  Context(detail::LpCore<Random>& lp, const detail::Header& event, Effects& effects, const detail::Rules& rules)
      : lp_(lp), event_(event), effects_(effects), rules_(rules) {}

  [[gnu::always_inline]] detail::Header address(LpId to, Time delay, int priority, detail::Kind kind) const {
    rules_.check_send(self(), to, now(), delay, priority);
    const Time time = now() + delay;
    const std::uint64_t step = time > now() ? detail::first_rank : detail::next_step(event_.rank);
    return {time, step + detail::default_priority_rank + static_cast<std::uint64_t>(priority), self(), to,
            detail::serial_of(lp_.sends, kind)};
  }

  template <class Value>
  [[gnu::always_inline]] void post(const detail::Header& header, Value&& event) {
    if constexpr (Packer::box_size == 0) {
      Packer::pack(effects_.send(header), event);
    } else {  // Boxing may throw, and must then leave nothing sent.
      Message boxed;
      Packer::pack(boxed, std::forward<Value>(event));
      effects_.send(header).payload = boxed.payload;
    }
    ++lp_.sends;
  }

  detail::LpCore<Random>& lp_;
  detail::Header event_;
  Effects& effects_;
  const detail::Rules& rules_;
};

}  // namespace weft
