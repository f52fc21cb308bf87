// Determines which of a model's overloads of `handle` apply, if its `State` or its `Event` is a `std::variant`.
// The alternatives of a variant are called its kinds. Any other type has one kind, which is itself. An overload
// "names" a kind if it has a parameter of that type, as opposed to a template parameter.
#pragma once

#include <type_traits>
#include <variant>

namespace weft {

template <class Model>
class Context;

namespace detail {

template <class... Kind>
struct Kinds {};

template <class T>
struct KindsIn {
  using Type = Kinds<T>;
  static constexpr bool is_variant = false;
};
template <class... Kind>
struct KindsIn<std::variant<Kind...>> {
  using Type = Kinds<Kind...>;
  static constexpr bool is_variant = true;
};

template <class M, class State, class Event>
concept Handles = requires(const M& model, State& state, const Event& event, Context<M>& ctx) {
  model.handle(state, event, ctx);
};

/// Converts to `Event`, but cannot be stored in another kind's `std::any`, which requires a copyable value.
template <class Event>
struct Uncopyable : Event {
  Uncopyable(const Uncopyable&) = delete;
};
template <class Event>
using Strictly =
    std::conditional_t<std::is_class_v<Event> && !std::is_final_v<Event>, Uncopyable<Event>, Event>;

// A template argument cannot be deduced from braces, so a generic parameter does not satisfy these concepts.
template <class M, class State, class Event>
concept NamesState = requires(const M& model, State& state, const Event& event, Context<M>& ctx) {
  model.handle({state}, event, ctx);
};
template <class M, class State, class Event>
concept NamesEvent = requires(const M& model, State& state, const Strictly<Event>& event, Context<M>& ctx) {
  model.handle(state, {event}, ctx);
};

/// The conditions are tested in order, so a template that is meant for the whole variant is never instantiated
/// for one of its kinds.
template <class M, class State, class Event>
concept NamesAKind = (KindsIn<typename M::State>::is_variant && NamesState<M, State, Event>) ||
                     (KindsIn<typename M::Event>::is_variant &&
                      !NamesEvent<M, typename M::State, typename M::Event> && NamesEvent<M, State, Event>);

template <class M, class State, class Event>
concept Serves =
    Handles<M, State, Event> || NamesState<M, State, Event> || NamesState<M, typename M::State, Event>;

/// There is an overload, but it lacks a `const`.
template <class M, class State, class Event>
concept NearlyServes =
    !Serves<M, State, Event> &&
    requires(M& model, State& state, Event& event, Context<M>& ctx) { model.handle(state, event, ctx); };

template <class M, class States = typename KindsIn<typename M::State>::Type,
          class Events = typename KindsIn<typename M::Event>::Type>
struct Overloads;

template <class M, class... S, class... E>
struct Overloads<M, Kinds<S...>, Kinds<E...>> {
  template <class Kind>
  static constexpr int named_with = (int{NamesAKind<M, S, Kind>} + ...);
  static constexpr int named = (named_with<E> + ...);
  static constexpr bool names_only_some = named > 0 && named < int{sizeof...(S) * sizeof...(E)};

  template <class Kind>
  static constexpr bool serves = (Serves<M, S, Kind> || ...) && !(NearlyServes<M, S, Kind> || ...);
  static constexpr bool serves_all = (serves<E> && ...);
  template <class Kind>
  static constexpr bool is_meant_for = ((Serves<M, S, Kind> || NearlyServes<M, S, Kind>) || ...);
  static constexpr bool exist = (is_meant_for<E> || ...);
};

template <class M>
concept HasKinds = KindsIn<typename M::State>::is_variant || KindsIn<typename M::Event>::is_variant;

template <class M>
concept NamesBothWholes =
    requires(const M& model, typename M::State& state, const Strictly<typename M::Event>& event,
             Context<M>& ctx) { model.handle({state}, {event}, ctx); };

/// Whether one `handle` gets every event. A generic overload normally handles the kinds that no other overload
/// names. If the others name all the kinds, it must be meant for the whole variant.
template <class M>
concept HasSingleHandle = (!HasKinds<M> || NamesBothWholes<M> || !Overloads<M>::names_only_some) &&
                          Handles<M, typename M::State, typename M::Event>;

template <class M>
concept HasHandle = HasSingleHandle<M> || (HasKinds<M> && Overloads<M>::serves_all);

}  // namespace detail
}  // namespace weft
