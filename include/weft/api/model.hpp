// What a model must have.
#pragma once

#include <concepts>
#include <vector>

#include "weft/runtime/random.hpp"
#include "weft/sched/options.hpp"
#include "weft/sched/partition/record_merger.hpp"

namespace weft {

template <class Model>
class Context;
class Timer;

namespace detail {

template <class M>
concept HasState = requires { typename M::State; };
template <class M>
concept HasEvent = requires { typename M::Event; };
template <class M>
concept HasRecord = requires { typename M::Record; };

template <class M>
concept HasUsableState =
    std::is_default_constructible_v<typename M::State> && std::is_copy_constructible_v<typename M::State> &&
    std::is_copy_assignable_v<typename M::State>;
template <class M>
concept HasUsableEvent = std::is_copy_constructible_v<typename M::Event>;
template <class M>
concept HasUsableRecord = !HasRecord<M> || std::movable<typename M::Record>;

template <class M>
concept HasInit =
    requires(const M& model, typename M::State& state, Context<M>& ctx) { model.init(state, ctx); };
template <class M>
concept HasHandle = requires(const M& model, typename M::State& state, const typename M::Event& event,
                             Context<M>& ctx) { model.handle(state, event, ctx); };

template <class M>
concept HasLinks = requires(const M& model, std::vector<Link>& links) { links = model.links(LpId{}); };
/// A function of that name with another signature would be ignored, and its links with it.
template <class M>
concept HasUsableLinks =
    HasLinks<M> || !requires { requires std::is_member_function_pointer_v<decltype(&M::links)>; };

template <class M>
struct RecordOf {
  using Type = NoRecord;
};
template <HasRecord M>
struct RecordOf<M> {
  using Type = typename M::Record;
};

template <class... Types>
inline constexpr bool are_trivial = std::conjunction_v<std::is_trivially_copyable<Types>...>;

/// Whether a model's values may hold memory that the engine cannot see.
template <class M>
inline constexpr bool owns_heap =
    !are_trivial<typename M::State, typename M::Event, typename RecordOf<M>::Type>;

/// Fails to compile with one line for each thing that `M` lacks.
template <class M>
struct ExplainModel {
  static_assert(HasState<M>, "weft: the model needs a nested type State");
  static_assert(HasEvent<M>, "weft: the model needs a nested type Event");
  static_assert(!HasState<M> || HasUsableState<M>,
                "weft: the model's State must be default-constructible and copyable");
  static_assert(!HasEvent<M> || HasUsableEvent<M>, "weft: the model's Event must be copyable");
  static_assert(HasUsableRecord<M>, "weft: the model's Record must be movable");
  static_assert(HasUsableLinks<M>,
                "weft: the model's links must be: std::vector<weft::Link> links(weft::LpId) const");
  static_assert(!HasState<M> || HasInit<M>,
                "weft: the model needs: void init(State&, weft::Context<Model>&) const");
  static_assert(!HasState<M> || !HasEvent<M> || HasHandle<M>,
                "weft: the model needs: void handle(State&, const Event&, weft::Context<Model>&) const");
};

// What follows lets the code around a faulty model compile, so that the explanation is the only error.

struct Anything {
  template <class... Values>
  Anything(const Values&... /*values*/) {}
};

template <class M, class State>
State state_taken_by(void (M::*init)(State&, Context<M>&) const);

/// The type that the author of `M` most likely meant as its state.
template <class M>
struct IntendedState {
  using Type = Anything;
};
template <HasState M>
struct IntendedState<M> {
  using Type = typename M::State;
};
template <class M>
  requires(!HasState<M> && requires { state_taken_by(&M::init); })
struct IntendedState<M> {
  using Type = decltype(state_taken_by(&M::init));
};

}  // namespace detail

/// Only a model without an `Event` gets this one. It says so, and adds no errors of its own.
template <class Model>
  requires(!detail::HasEvent<Model>)
class Context<Model> : detail::ExplainModel<Model> {
 public:
  [[nodiscard]] Time now() const;
  [[nodiscard]] LpId self() const;
  [[nodiscard]] LpId lp_count() const;
  [[nodiscard]] LpId sender() const;
  Random& random();
  void send(LpId to, Time delay, detail::Anything event, int priority = 0);
  Timer start_timer(Time delay, detail::Anything event);
  void cancel(const Timer& timer);
  void emit(detail::Anything record);
  void stop();
};

/// A struct with the types `State` and `Event`, perhaps `Record`, and the const functions `init` and `handle`.
template <class M>
concept SimulationModel =
    detail::HasUsableState<M> && detail::HasUsableEvent<M> && detail::HasUsableRecord<M> &&
    detail::HasUsableLinks<M> && detail::HasInit<M> && detail::HasHandle<M>;

}  // namespace weft
