// The models that ship with Weft: each one's options, defaults and results.
#pragma once

#include <vector>

#include "../model.hpp"

namespace weft::detail {

struct Station;

ModelDescription describe_phold();
ModelDescription describe_queueing();
ModelDescription describe_epidemic();

/// The queueing model for a network that is given in memory instead of in a file.
ModelDescription describe_queueing_of(const std::vector<Station>& network);

inline std::vector<ModelDescription> built_in_models() {
  return {describe_phold(), describe_queueing(), describe_epidemic()};
}

}  // namespace weft::detail
