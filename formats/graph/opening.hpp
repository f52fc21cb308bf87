// The first rows of a table, from which its layout is inferred before it is parsed.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "graph_text.hpp"

namespace weft::detail {

/// Titles and the header are looked for in this many rows.
inline constexpr std::size_t longest_preamble = 20;

struct Opening {
  std::optional<char> delimiter;  ///< From a line such as `sep=;`.
  KeptLine last_comment;          ///< The last comment before the first row, without its comment sign.
  std::vector<KeptLine> rows;     ///< No comments or blank lines.
  bool is_whole = false;          ///< The file has no further rows.

  /// The index of the first row that is assumed to be an edge. Earlier rows may be titles or a header.
  [[nodiscard]] std::size_t body() const { return std::min(rows.size() / 2, longest_preamble); }
};

Opening opening_of(const GraphText& text);

}  // namespace weft::detail
