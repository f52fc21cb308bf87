// A model as a Python module holds it.
#pragma once

#include <pybind11/pybind11.h>

#include <string>

#include "../bridge/session.hpp"

namespace weft::detail::binding {

namespace py = pybind11;

/// The function pointers are for the calls that depend on the model's types. They are null for the built-in
/// models.
struct BoundModel {
  Session::SharedModel description;
  std::string program;  ///< The name of the command-line program for this model.
  /// `owner` is the Python object that keeps the simulation alive.
  py::object (*state)(AnySimulation&, LpId, py::handle owner) = nullptr;
  void (*modify)(AnySimulation&, LpId, py::handle change, py::handle owner) = nullptr;
  void (*inject)(AnySimulation&, LpId, Time, py::handle event) = nullptr;
};

}  // namespace weft::detail::binding
