// The private classes on which the Python package builds. python/weft/_core.pyi describes them.
//
// Each module has its own copy of Weft and of these classes, so modules share nothing but the package. This is
// a header because it must be compiled with the module's own version of pybind11.
#pragma once

#include <pybind11/pybind11.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "../bridge/commands.hpp"
#include "bound_model.hpp"
#include "conversions.hpp"

namespace weft::detail::binding {

/// Increase this version, here and in python/weft/_binding.py, when the package can no longer use modules that
/// were built earlier.
inline constexpr int protocol_version = 1;

inline void define_options_class(const py::module_& scope) {
  py::class_<GivenOptions>(scope, "_Options", py::module_local())
      .def_readwrite("collects_records", &GivenOptions::collects_records)
      .def("add", [](GivenOptions& options, const std::string& name,
                     const std::string& text) { options.texts.emplace_back(name, text); })
      .def("add_graph", [](GivenOptions& options, std::string_view edges, std::string_view weights,
                           std::string_view numbers, const py::list& names) {
        return options.add_graph({edges, weights, numbers, strings_in(names)});
      });
}

inline void define_output_classes(const py::module_& scope) {
  py::class_<RunResult>(scope, "_RunResult", py::module_local())
      .def("time", [](const RunResult& run) { return run.result().time; })
      .def("committed_events", [](const RunResult& run) { return run.result().committed_events; })
      .def("stop_reason", &RunResult::stop_reason)
      .def("checksum", &RunResult::checksum)
      .def("results", [](RunResult& run) { return to_python(run.model_results()); })
      .def("all_fields", [](RunResult& run) { return to_python(run.all_fields()); });
  py::class_<CellArray>(scope, "_Cells", py::module_local(), py::buffer_protocol())
      .def_buffer([](CellArray& cells) {
        return py::buffer_info(cells.data(), static_cast<py::ssize_t>(cells.size()));
      });
}

inline py::list record_columns(Session& session, bool clears) {
  py::list columns;
  for (RecordColumn& column : session.records(clears)) {
    columns.append(py::make_tuple(to_python(column.name), column.kind, std::move(column.cells),
                                  to_python(column.categories)));
  }
  return columns;
}

inline void define_session_class(const py::module_& scope) {
  py::class_<Session>(scope, "_Session", py::module_local())
      .def("run", [](Session& session, py::handle progress) { return session.run(listener_for(progress)); })
      .def("run_to",
           [](Session& session, py::handle end, bool includes_end, py::handle progress) {
             return session.run_to(time_in(end), includes_end, listener_for(progress));
           })
      .def("interrupt", &Session::interrupt)
      .def("now", &Session::now)
      .def("next_time",
           [](Session& session) -> py::object {
             if (const std::optional<Time> next = session.next_time()) return py::float_(*next);
             return py::none();
           })
      .def("results", [](Session& session) { return to_python(session.results()); })
      .def("config", [](Session& session) { return to_python(session.config()); })
      .def("records", record_columns)
      .def("reseed", &Session::reseed)
      .def("clone", &Session::clone)
      .def("save", &Session::save)
      .def("save_to_bytes", [](Session& session) { return py::bytes(session.save_to_bytes()); });
}

inline void define_typed_calls(py::class_<BoundModel>& models) {
  models
      .def("state",
           [](const BoundModel& model, py::handle session, py::handle lp) {
             py::object state;
             session.cast<Session&>().read(
                 [&](AnySimulation& any) { state = model.state(any, lp_in(lp), session); });
             return state;
           })
      .def("modify",
           [](const BoundModel& model, py::handle session, py::handle lp, py::handle change) {
             session.cast<Session&>().modify(
                 [&](AnySimulation& any) { model.modify(any, lp_in(lp), change, session); });
           })
      .def("inject",
           [](const BoundModel& model, Session& session, py::handle lp, py::handle time, py::handle event) {
             session.change([&](AnySimulation& any) { model.inject(any, lp_in(lp), time_in(time), event); });
           });
}

inline py::object files_of_command(const BoundModel& model, const std::string& command,
                                   const GivenOptions& options, const std::string& out, py::handle progress) {
  const CommandCall call{interpreter(), *model.description,    model.program, options,
                         out,           listener_for(progress)};
  if (command == "experiment") return to_python(experiment_files(call));
  return to_python(command == "study" ? study_files(call) : explanation_files(call));
}

inline void define_model_class(const py::module_& scope) {
  py::class_<BoundModel> models(scope, "_Model", py::module_local());
  models.def("name", [](const BoundModel& model) { return model.description->name; })
      .def("help", [](const BoundModel& model) { return model.description->help; })
      .def("option_table",
           [](const BoundModel& model, const std::string& command) {
             return to_python(option_table(*model.description, command));
           })
      .def("new_options", [](const BoundModel& /*model*/) { return GivenOptions(); })
      .def("create",
           [](const BoundModel& model, const GivenOptions& options) {
             return Session::create(interpreter(), model.description, options);
           })
      .def("load",
           [](const BoundModel& model, const GivenOptions& options, const std::string& source, bool is_file) {
             return Session::load(interpreter(), model.description, options, source, is_file);
           })
      .def("carry_out", files_of_command);
  define_typed_calls(models);
}

/// Does nothing if this module has defined them already, for another model.
inline void define_classes(const py::module_& scope) {
  if (py::detail::get_local_type_info(typeid(BoundModel)) != nullptr) return;
  py::register_local_exception_translator(raise_in_python);
  define_options_class(scope);
  define_output_classes(scope);
  define_session_class(scope);
  define_model_class(scope);
}

inline void export_model(const py::module_& module, BoundModel model) {
  py::module_::import("weft._binding").attr("bind")(module, std::move(model), protocol_version);
}

}  // namespace weft::detail::binding
