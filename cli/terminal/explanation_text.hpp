// What `weft explain` prints.
#pragma once

#include <string>
#include <string_view>

#include <weft/api/explanation.hpp>

namespace weft::detail {

std::string explanation_text(const std::string& model, const Config& config, const Explanation& explanation);

/// `text` broken at spaces into lines that fit a terminal, each after `indent`.
std::string wrapped_text(std::string_view text, std::string_view indent = "");

}  // namespace weft::detail
