// What a model must have.
#pragma once

#include <concepts>

#include "weft/sched/partition/record_merger.hpp"

namespace weft {

template <class Model>
class Context;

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
struct RecordOf {
  using Type = NoRecord;
};
template <HasRecord M>
struct RecordOf<M> {
  using Type = typename M::Record;
};

/// Fails to compile with one line for each thing that `M` lacks.
template <class M>
struct ExplainModel {
  static_assert(HasState<M>, "weft: the model needs a nested type State");
  static_assert(HasEvent<M>, "weft: the model needs a nested type Event");
  static_assert(!HasState<M> || HasUsableState<M>,
                "weft: the model's State must be default-constructible and copyable");
  static_assert(!HasEvent<M> || HasUsableEvent<M>, "weft: the model's Event must be copyable");
  static_assert(HasUsableRecord<M>, "weft: the model's Record must be movable");
  static_assert(!HasState<M> || HasInit<M>,
                "weft: the model needs: void init(State&, weft::Context<Model>&) const");
  static_assert(!HasState<M> || !HasEvent<M> || HasHandle<M>,
                "weft: the model needs: void handle(State&, const Event&, weft::Context<Model>&) const");
};

}  // namespace detail

/// A struct with the types `State` and `Event`, perhaps `Record`, and the const functions `init` and `handle`.
template <class M>
concept SimulationModel = detail::HasUsableState<M> && detail::HasUsableEvent<M> &&
                          detail::HasUsableRecord<M> && detail::HasInit<M> && detail::HasHandle<M>;

}  // namespace weft
