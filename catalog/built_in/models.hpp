// The models that ship with Weft: each one's options, defaults and results.
#pragma once

#include <vector>

#include "../model.hpp"

namespace weft::detail {

ModelDescription describe_phold();
ModelDescription describe_queueing();
ModelDescription describe_epidemic();

inline std::vector<ModelDescription> built_in_models() {
  return {describe_phold(), describe_queueing(), describe_epidemic()};
}

}  // namespace weft::detail
