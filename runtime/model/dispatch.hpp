// Calls the overload of `handle` that suits an LP and its event.
#pragma once

#include <variant>

#include <weft/api/model.hpp>
#include "../../base/type_name.hpp"
#include "rules.hpp"

namespace weft::detail {

template <class Value, class Use>
[[gnu::always_inline]] inline void with_kind_of(Value& value, const Use& use) {
  if constexpr (KindsIn<std::remove_const_t<Value>>::is_variant) {
    std::visit(use, value);
  } else {
    use(value);
  }
}

/// An argument that fits an overload for `Kind` and one for the whole event equally well.
template <class Kind>
struct LikeEvent {
  operator const Kind&() const;
};

/// There is an overload for the whole event, and none for this kind. Passing the kind would copy it into a new
/// one.
template <class Model, class State, class Kind>
concept TakesOnlyWhole =
    NamesState<Model, State, typename Model::Event> && NamesEvent<Model, State, typename Model::Event> &&
    NamesState<Model, State, LikeEvent<Kind>>;

// An overload that names the LP's kind comes first, then one that names the whole state, and then one that
// takes any. Braces keep the last out of the choice.
template <class Model, class Lp, class Kind>
void dispatch_to(const Model& model, typename Model::State& state, Lp& lp,
                 [[maybe_unused]] const typename Model::Event& event, const Kind& kind,
                 [[maybe_unused]] Context<Model>& ctx) {
  using State = typename Model::State;
  constexpr bool has_kinds = KindsIn<State>::is_variant;
  if constexpr (has_kinds && TakesOnlyWhole<Model, Lp, Kind>) {
    model.handle({lp}, event, ctx);
  } else if constexpr (has_kinds && NamesState<Model, Lp, Kind>) {
    model.handle({lp}, kind, ctx);
  } else if constexpr (has_kinds && NamesState<Model, State, Kind>) {
    model.handle({state}, kind, ctx);
  } else if constexpr (Handles<Model, Lp, Kind>) {
    model.handle(lp, kind, ctx);
  } else {
    Rules::reject_unhandled(type_name<Lp>(), type_name<Kind>());
  }
}

template <class Model>
[[gnu::always_inline]] inline void dispatch(const Model& model, typename Model::State& state,
                                            const typename Model::Event& event, Context<Model>& ctx) {
  if constexpr (HasSingleHandle<Model>) {
    model.handle(state, event, ctx);
  } else {
    with_kind_of(state, [&](auto& lp) {
      with_kind_of(event, [&](const auto& kind) { dispatch_to(model, state, lp, event, kind, ctx); });
    });
  }
}

}  // namespace weft::detail
