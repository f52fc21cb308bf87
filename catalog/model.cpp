#include "model.hpp"

#include <algorithm>
#include <utility>

namespace weft::detail {

std::vector<Option> engine_options_of(const ModelDescription& model) {
  std::vector<Option> options = engine_options();
  std::erase_if(options, [&](const Option& option) {
    return std::ranges::count(model.options, option.name, &Option::name) > 0;
  });
  return options;
}

std::vector<Option> all_options(const ModelDescription& model) {
  std::vector<Option> options = model.options;
  for (Option& option : engine_options_of(model)) options.push_back(std::move(option));
  return options;
}

}  // namespace weft::detail
