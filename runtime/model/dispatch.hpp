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

/// The model has an overload for the whole event, and none for this kind. The whole event is then passed,
/// because passing the kind would copy it into a new event.
template <class Model, class State, class Kind>
concept TakesOnlyWhole =
    NamesState<Model, State, typename Model::Event> && NamesEvent<Model, State, typename Model::Event> &&
    NamesState<Model, State, LikeEvent<Kind>>;

// The overloads are preferred in this order: one for the LP's kind, one for the whole state, and a template
// that takes any state. A braced argument cannot be deduced, which excludes the template.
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
