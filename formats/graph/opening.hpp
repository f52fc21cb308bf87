// The first rows of a table, from which its form can be worked out before any of it is parsed.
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
  KeptLine last_comment;          ///< Before the first row, and without its sign.
  std::vector<KeptLine> rows;     ///< No comments or blank lines.
  bool is_whole = false;          ///< The file has no further rows.

  /// Where the rows begin that are taken to be edges, whatever those before them turn out to be.
  [[nodiscard]] std::size_t body() const { return std::min(rows.size() / 2, longest_preamble); }
};

Opening opening_of(const GraphText& text);

}  // namespace weft::detail
