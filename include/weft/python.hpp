// Makes a model of your own a Python module. Link `weft::python`. See docs/python-models.md.
//
//     PYBIND11_MODULE(shop, module) { weft::python::bind(module, application); }
#pragma once

#include <pybind11/pybind11.h>  // IWYU pragma: export

#include "cli/application.hpp"  // IWYU pragma: export

// Internal headers that the definition below needs.
#include "../../python/binding/classes.hpp"
#include "../../python/binding/typed_calls.hpp"

namespace weft::python {

/// Adds `Simulation`, `experiment`, `study`, `explain` and `options` to `module`. The methods `state`, `modify`
/// and `inject` work if the model's `State` and `Event` are bound with pybind11, before or after this call.
/// For several models in one module, give each its own submodule.
template <class Model>
void bind(const pybind11::module_& module, const Application<Model>& application) {
  detail::binding::define_classes(module);
  detail::binding::export_model(
      module, detail::binding::bound_model<Model>(detail::PythonAccess::describe(application)));
}

}  // namespace weft::python
