// toml++ recurses once for each part of a dotted key, with no limit of its own, so a file is checked first.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace weft::detail {

/// The parser allows 256 nested tables, each with such a key, which must together fit on a small stack.
inline constexpr std::size_t most_key_parts = 16;

/// The first line, counted from 1, that has a key of more parts.
std::optional<std::size_t> line_of_overlong_key(std::string_view toml);

}  // namespace weft::detail
