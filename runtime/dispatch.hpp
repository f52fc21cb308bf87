// Calls the overload of `handle` that suits an LP and its event.
#pragma once

#include <variant>

#include <weft/api/model.hpp>
#include "../base/type_name.hpp"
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

template <class Model, class Kind>
void dispatch_to(const Model& model, typename Model::State& state, Kind& lp, const typename Model::Event& event,
                 Context<Model>& ctx) {
  if constexpr (NamesEvent<Model, Kind, typename Model::Event>) {
    model.handle(lp, event, ctx);
  } else {
    with_kind_of(event, [&]<class Happening>(const Happening& happening) {
      if constexpr (Handles<Model, Kind, Happening>) {
        model.handle(lp, happening, ctx);
      } else if constexpr (Handles<Model, typename Model::State, Happening>) {
        model.handle(state, happening, ctx);
      } else {
        Rules::reject_unhandled(type_name<Kind>(), type_name<Happening>(), ctx.sender());
      }
    });
  }
}

template <class Model>
[[gnu::always_inline]] inline void dispatch(const Model& model, typename Model::State& state,
                                            const typename Model::Event& event, Context<Model>& ctx) {
  if constexpr (HasSingleHandle<Model>) {
    model.handle(state, event, ctx);
  } else {
    with_kind_of(state, [&](auto& lp) { dispatch_to(model, state, lp, event, ctx); });
  }
}

}  // namespace weft::detail
