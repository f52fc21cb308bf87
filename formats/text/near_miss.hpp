// Guesses what a mistyped word was meant to be.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace weft::detail {

/// The one of `known` that `word` is a near miss of, or an empty string.
std::string near_miss(std::string_view word, std::span<const std::string> known);

/// " (did you mean X?)" if `word` is a near miss of one of `known`, and otherwise nothing.
std::string suggestion(std::string_view word, std::span<const std::string> known);

}  // namespace weft::detail
