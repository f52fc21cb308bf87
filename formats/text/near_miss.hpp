// Guesses what a mistyped word was meant to be.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace weft::detail {

/// The entry of `known` that `word` is probably a misspelling of, or an empty string if there is none.
std::string near_miss(std::string_view word, std::span<const std::string> known);

/// " (did you mean X?)" if `word` is a near miss of one of `known`, and otherwise nothing.
std::string suggestion(std::string_view word, std::span<const std::string> known);

}  // namespace weft::detail
