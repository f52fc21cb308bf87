// The options of `weft study`, for callers that have no command line.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "../../study/sweep.hpp"

namespace weft::detail {

/// All but `--out`.
std::vector<Option> study_options(const ModelDescription& model);

/// `options` are names without the hyphens, and values. Throws `ConfigError`.
SweepRequest study_request(const ModelDescription& model,
                           const std::vector<std::pair<std::string, std::string>>& options);

}  // namespace weft::detail
