// The implementation of `Context`, through which a handler acts.
#pragma once

#include <type_traits>
#include <utility>

#include <weft/api/context.hpp>
#include "../../sched/events/packing.hpp"
#include "../../sched/partition/effects.hpp"
#include "../../sched/partition/lp.hpp"
#include "diagnostics.hpp"
#include "global_history.hpp"
#include "rules.hpp"
#include "streams.hpp"

namespace weft {
namespace detail {

inline constexpr std::uint64_t priority_offset = 128;

/// Triggers a measurement of the heap at intervals, if one call of a handler sends or emits many values that
/// may own memory.
template <class... Values>
struct HeapCountdown {
  template <class Value>
  void count(auto& effects) {
    if constexpr (!std::is_trivially_copyable_v<Value>) {
      if (--left == 0) left = effects.watch_heap();
    }
  }

  unsigned left = heap_interval;
};

template <class... Values>
  requires(std::is_trivially_copyable_v<Values> && ...)
struct HeapCountdown<Values...> {
  template <class Value>
  void count(auto& /*effects*/) {}
};

/// What the handlers of a model with `observe` share. They reach it through their `Rules`, so that a `Context`
/// is no larger for it.
template <class Model>
struct RulesAndGlobal : Rules {
  using Rules::Rules;

  GlobalHistory<typename Model::Global> global;
};

/// One call of `init` or `handle`: the LP, the event, and where what it does is collected.
template <class Model>
struct HandlerCall {
  using Packer = Packing<typename Model::Event>;
  using Message = typename Packer::Message;

  LpCore<StreamsOf<Model>>& lp;
  const Header& event;  ///< Not a copy, which would wait for the stores that have just written it.
  Effects<Message, typename RecordOf<Model>::Type>& effects;
  const Rules& rules;
  [[no_unique_address]] HeapCountdown<typename Model::Event, typename RecordOf<Model>::Type> heap{};

  [[gnu::always_inline]] Header after(LpId to, Time delay, int priority, Kind kind = Kind::event) const {
    return address(to, rules.arrival_after(event.target, to, event.time, delay, priority), priority, kind);
  }
  [[gnu::always_inline]] Header at(LpId to, Time time, int priority, Kind kind = Kind::event) const {
    return address(to, rules.arrival_at(event.target, to, event.time, time, priority), priority, kind);
  }
  [[gnu::always_inline]] Header address(LpId to, Time time, int priority, Kind kind) const {
    const std::uint64_t microstep = time > event.time ? first_tiebreak : next_microstep(event.tiebreak);
    return {time, microstep + priority_offset + static_cast<std::uint64_t>(priority), event.target, to,
            serial_of(lp.sends, kind)};
  }

  template <class Value>
  [[gnu::always_inline]] void post(const Header& header, Value&& sent) {
    if constexpr (Packer::box_size == 0) {
      Packer::pack(effects.send(header), sent);
    } else {  // Box first, so that nothing has been sent if boxing throws.
      heap.template count<typename Model::Event>(effects);
      Message boxed;
      Packer::pack(boxed, std::forward<Value>(sent));
      try {
        effects.send(header).payload = boxed.payload;
      } catch (...) {
        delete &Packer::unpack(boxed);
        throw;
      }
    }
    ++lp.sends;
  }
};

}  // namespace detail

template <class Model>
inline Time Context<Model>::now() const {
  return call_.event.time;
}

template <class Model>
inline LpId Context<Model>::self() const {
  return call_.event.target;
}

template <class Model>
inline LpId Context<Model>::lp_count() const {
  return call_.rules.lps();
}

template <class Model>
inline LpId Context<Model>::sender() const {
  return call_.event.sender;
}

template <class Model>
inline Random& Context<Model>::random() {
  return call_.lp.random;
}

template <class Model>
inline Random& Context<Model>::random(unsigned stream) {
  constexpr unsigned count = detail::random_streams_of<Model>;
  if (stream >= count) detail::Rules::reject_stream(stream, count);
  if constexpr (count > 1) {
    if (stream > 0) return call_.lp.random.others[stream - 1];
  }
  return call_.lp.random;
}

template <class Model>
inline const auto& Context<Model>::global() const {
  if constexpr (detail::HasObserve<Model>) {
    return static_cast<const detail::RulesAndGlobal<Model>&>(call_.rules).global.seen_by(call_.event);
  } else {
    static_assert(!detail::HasUsableObserve<Model>,
                  "weft: to call global, the model needs a nested type Global and: void observe(Global&, "
                  "weft::World<Model>&) const");
    static const typename Model::Global unused{};  // So that the explanation is the only error.
    return unused;
  }
}

template <class Model>
inline void Context<Model>::send(LpId to, Time delay, const Event& event, int priority) {
  call_.post(call_.after(to, delay, priority), event);
}

template <class Model>
inline void Context<Model>::send(LpId to, Time delay, Event&& event, int priority) {
  call_.post(call_.after(to, delay, priority), std::move(event));
}

template <class Model>
inline void Context<Model>::send_at(LpId to, Time time, const Event& event, int priority) {
  call_.post(call_.at(to, time, priority), event);
}

template <class Model>
inline void Context<Model>::send_at(LpId to, Time time, Event&& event, int priority) {
  call_.post(call_.at(to, time, priority), std::move(event));
}

template <class Model>
inline Timer Context<Model>::start_timer(Time delay, Event event) {
  return start(call_.after(self(), delay, 0, detail::Kind::timer), std::move(event));
}

template <class Model>
inline Timer Context<Model>::start_timer_at(Time time, Event event) {
  return start(call_.at(self(), time, 0, detail::Kind::timer), std::move(event));
}

template <class Model>
inline Timer Context<Model>::start(const detail::Header& header, Event&& event) {
  Timer timer;
  timer.time_ = header.time;
  timer.tiebreak_ = header.tiebreak;
  timer.earlier_sends_ = call_.lp.sends;
  timer.owner_ = self();
  call_.post(header, std::move(event));
  return timer;
}

template <class Model>
inline void Context<Model>::cancel(const Timer& timer) {
  if (timer.tiebreak_ == 0) return;
  if (timer.owner_ != self()) call_.rules.reject_foreign_timer(static_cast<LpId>(timer.owner_));
  const detail::Header cancellation{timer.time_, timer.tiebreak_, self(), self(),
                                    detail::serial_of(timer.earlier_sends_, detail::Kind::cancellation)};
  if (!detail::before(call_.event, cancellation)) return;
  [[maybe_unused]] auto& message = call_.effects.send(cancellation);
  if constexpr (detail::Packing<Event>::payload_size > 0) message.payload = {};
}

template <class Model>
inline void Context<Model>::emit_record(Record record) {
  static_assert(detail::HasRecord<Model>, "weft: to call emit, the model needs a nested type Record");
  auto& effects = call_.effects;
  if (!effects.wants_records) return;
  call_.heap.template count<Record>(effects);
  effects.add_record(detail::stamp_of(call_.event), self(), std::move(record));
}

template <class Model>
inline void Context<Model>::stop() {
  call_.effects.stop = true;
}

}  // namespace weft
