#include "model.hpp"

#include <utility>

namespace weft::detail {

std::vector<Option> all_options(const ModelDescription& model) {
  std::vector<Option> options = model.options;
  for (Option& option : engine_options()) options.push_back(std::move(option));
  return options;
}

}  // namespace weft::detail
