// The module `weft._core`: the built-in models, and what the package needs that belongs to no model.
#include <pybind11/pybind11.h>

#include <memory>
#include <string>
#include <utility>

#include "../catalog/built_in/models.hpp"
#include "../cli/version.hpp"
#include "../formats/text/near_miss.hpp"
#include "binding/classes.hpp"

namespace weft::detail::binding {
namespace {

void define_core(py::module_& module) {
  define_classes(module);
  py::list models;
  for (ModelDescription& model : built_in_models())
    models.append(BoundModel{std::make_shared<const ModelDescription>(std::move(model)), "weft"});
  module.attr("models") = models;
  module.attr("version") = version_with_commit();
  module.def("near_miss",
             [](const std::string& word, const py::list& known) { return near_miss(word, strings_in(known)); });
  module.def("model_of_checkpoint", model_of_checkpoint);
  module.def("check_stored_results",
             [](const std::string& file) { return to_python(check_stored_results(file)); });
}

}  // namespace
}  // namespace weft::detail::binding

PYBIND11_MODULE(_core, module) { weft::detail::binding::define_core(module); }
