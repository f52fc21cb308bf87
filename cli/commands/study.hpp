// The options of `weft study`, for callers that have no command line.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "../../study/sweep.hpp"

namespace weft::detail {

/// All options of the command, except `--out`.
std::vector<Option> study_options(const ModelDescription& model);

/// Each of `options` is a name without its leading hyphens, and a value. Throws `ConfigError`.
SweepRequest study_request(const ModelDescription& model,
                           const std::vector<std::pair<std::string, std::string>>& options);

}  // namespace weft::detail
