#include "weft/bench/model.hpp"

#include <utility>

#include "weft/bench/epidemic_description.hpp"
#include "weft/bench/phold_description.hpp"
#include "weft/bench/queueing_description.hpp"

namespace weft::detail {

std::vector<Option> all_options(const ModelDescription& model) {
  std::vector<Option> options = model.options;
  for (Option& option : engine_options()) options.push_back(std::move(option));
  return options;
}

std::vector<ModelDescription> built_in_models() {
  return {describe_phold(), describe_queueing(), describe_epidemic()};
}

}  // namespace weft::detail
