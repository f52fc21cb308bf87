// Converts between the bridge's plain data and Python's objects, and lets the bridge call the interpreter.
#pragma once

#include <pybind11/pybind11.h>

#include <cmath>
#include <exception>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <weft/api/basics.hpp>
#include <weft/api/errors.hpp>
#include "../bridge/errors.hpp"
#include "../bridge/interpreter.hpp"
#include "gil.hpp"

namespace weft::detail::binding {

namespace py = pybind11;

/// As in Weft's JSON, bytes that are not UTF-8 become U+FFFD.
inline py::object to_python(const std::string& text) {
  PyObject* const decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(decoded);
}

inline py::object to_python(const Value& value);

inline py::object to_python(const Fields& fields) {
  py::dict object;
  for (const Field& field : fields) object[to_python(field.key)] = to_python(field.value);
  return object;
}

template <class Item>
py::object to_python(const std::vector<Item>& items) {
  py::list list;
  for (const Item& item : items) list.append(to_python(item));
  return list;
}

/// Gives what `json.loads` would for the value's JSON, so a number that is not finite becomes None.
inline py::object to_python(const Value& value) {
  if (const auto* truth = std::get_if<bool>(&value)) return py::bool_(*truth);
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return py::int_(*count);
  if (const auto* negative = std::get_if<std::int64_t>(&value)) return py::int_(*negative);
  if (const auto* real = std::get_if<double>(&value); real && std::isfinite(*real)) return py::float_(*real);
  if (const auto* text = std::get_if<std::string>(&value)) return to_python(*text);
  if (const auto* list = std::get_if<List>(&value)) return to_python(*list);
  if (const auto* fields = std::get_if<Fields>(&value)) return to_python(*fields);
  return py::none();
}

// `time_in` and `lp_in` raise Python's usual `TypeError`, because pybind11's message would describe a private
// method that the user never called.
inline Time time_in(py::handle number) {
  const double time = PyFloat_AsDouble(number.ptr());
  if (time == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return time;
}

inline LpId lp_in(py::handle number) {
  const Py_ssize_t lp = PyNumber_AsSsize_t(number.ptr(), nullptr);
  if (lp == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  if (!std::in_range<LpId>(lp)) throw ConfigError("there is no LP " + std::string(py::str(number)));
  return static_cast<LpId>(lp);
}

inline std::vector<std::string> strings_in(const py::list& list) {
  std::vector<std::string> strings;
  for (const py::handle item : list) strings.push_back(item.cast<std::string>());
  return strings;
}

/// `callback` is None, or takes a dict. It must outlive the listener.
inline ProgressListener listener_for(py::handle callback) {
  if (callback.is_none()) return {};
  return [callback](const Fields& progress) { callback(to_python(progress)); };
}

inline const Interpreter& interpreter() {
  const auto check_signals = [] {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  };
  const auto note = [](const std::string& text) {
    py::module_::import("weft._errors").attr("report_note")(to_python(text));
  };
  static const Interpreter functions{without_gil, with_gil, check_signals, note};
  return functions;
}

/// An exception translator for pybind11, which requires this signature.
inline void raise_in_python(std::exception_ptr error) {  // NOLINT(performance-unnecessary-value-param)
  const Fields fields = error_fields(error);
  const py::object exception = py::module_::import("weft._errors").attr("make_error")(to_python(fields));
  PyErr_SetObject(py::type::handle_of(exception).ptr(), exception.ptr());
}

}  // namespace weft::detail::binding
