// `state`, `modify` and `inject`: the only part of the binding that is compiled for each model.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>

#include "../../catalog/describe.hpp"
#include "bound_model.hpp"

namespace weft::detail {

struct PythonAccess {
  static ModelDescription describe(const auto& application) { return application.describe(); }
};

namespace processes {
template <class Model>
class ProcessState;
}  // namespace processes

namespace binding {

/// The `State` type that the user wrote, and may have bound. In a model of processes, it is a base class of the
/// state that the engine holds.
template <class State>
struct UsersState {
  using Type = State;
};
template <class Model>
struct UsersState<processes::ProcessState<Model>> {
  using Type = typename Model::State;
};

/// This uses pybind11's trait, which users can specialise for a type that is wrongly reported as copyable.
template <class State>
inline constexpr bool is_copyable_state = py::detail::is_copy_constructible<State>::value;

template <class Type>
py::object bound_object(Type& value, py::return_value_policy policy, py::handle owner) {
  py::object object = py::cast(value, policy, owner);
  if (object) return object;
  PyErr_Clear();
  throw py::type_error("the module has not bound the model's State, " + py::type_id<Type>() +
                       "; add a pybind11::class_ for it");
}

/// Sets `result`, if `object` is a `Type`.
template <class Type, class Result>
bool load_as(py::handle object, bool may_convert, std::optional<Result>& result) {
  py::detail::make_caster<Type> caster;
  if (object.is_none() || !caster.load(object, may_convert)) return false;
  result.emplace(py::detail::cast_op<const Type&>(caster));
  return true;
}

template <class Event>
bool load_event(py::handle object, bool may_convert, std::optional<Event>& event) {
  return load_as<Event>(object, may_convert, event);
}

/// Only the kinds of event that Python injects need to be bound.
template <class... Kinds>
bool load_event(py::handle object, bool may_convert, std::optional<std::variant<Kinds...>>& event) {
  return (load_as<Kinds>(object, may_convert, event) || ...);
}

/// Python gets a copy of a state if the state can be copied. If it kept a reference instead, it could use that
/// during a run, or change the state without the engine knowing.
template <class Model>
struct TypedCalls {
  using State = typename Model::State;
  using Bound = typename UsersState<State>::Type;
  static constexpr bool copies = is_copyable_state<State> && std::is_copy_assignable_v<State>;

  static py::object object_for(Bound& state, py::handle owner) {
    using Policy = py::return_value_policy;
    return bound_object(state, copies ? Policy::copy : Policy::reference_internal, owner);
  }

  static py::object state(AnySimulation& any, LpId lp, py::handle owner) {
    return object_for(const_cast<State&>(ModelSimulation<Model>::typed(any).state(lp)), owner);
  }

  static void modify(AnySimulation& any, LpId lp, py::handle change, py::handle owner) {
    ModelSimulation<Model>::typed(any).modify(lp, [&](State& state) {
      const py::object object = object_for(state, owner);
      [[maybe_unused]] const py::object returned = change(object);
      if constexpr (copies) {
        std::optional<State> changed;
        if (!load_as<State>(returned, false, changed) && !load_as<State>(object, true, changed))
          throw py::type_error("modify: the function has left something that is not a " + py::type_id<State>());
        state = std::move(*changed);
      }
    });
  }

  static void inject(AnySimulation& any, LpId lp, Time time, py::handle object) {
    std::optional<typename Model::Event> event;
    if (!load_event(object, false, event) && !load_event(object, true, event)) {
      throw py::type_error("inject: expected a " + py::type_id<typename Model::Event>() +
                           " that the module has bound with pybind11::class_, not " +
                           std::string(py::repr(object)));
    }
    ModelSimulation<Model>::typed(any).inject(lp, time, std::move(*event));
  }
};

template <class Model>
BoundModel bound_model(ModelDescription description) {
  if constexpr (Clonable<Model> && is_copyable_state<typename Model::State>)
    description.clone = ModelSimulation<Model>::clone;
  using Calls = TypedCalls<Model>;
  const auto shared = std::make_shared<const ModelDescription>(std::move(description));
  return {shared, shared->name, Calls::state, Calls::modify, Calls::inject};
}

}  // namespace binding
}  // namespace weft::detail
