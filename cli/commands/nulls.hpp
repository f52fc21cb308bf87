// `weft nulls`: the paper's estimates of null-message traffic.
#pragma once

#include <string>
#include <vector>

#include "weft/bench/option.hpp"

namespace weft::detail {

std::vector<Option> nulls_options();
Settings nulls_defaults();

/// Throws `ConfigError` if the settings ask nothing that can be answered.
std::string nulls_text(const Settings& settings, bool json);

}  // namespace weft::detail
