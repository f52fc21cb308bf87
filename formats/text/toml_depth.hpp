// toml++ recurses once for each part of a dotted key, with no limit of its own, so a file is checked first.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace weft::detail {

/// The parser allows 256 nested tables. Even if each has a key of this many parts, the recursion must fit on a
/// small stack.
inline constexpr std::size_t most_key_parts = 16;

/// The first line, counted from 1, that has a key with more than `most_key_parts` parts.
std::optional<std::size_t> line_of_overlong_key(std::string_view toml);

}  // namespace weft::detail
