// The first lines of a graph file, kept so that its form can be worked out before any of it is parsed.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "../text/line_reader.hpp"

namespace weft::detail {

struct KeptLine {
  std::string text;
  LineNumber number = no_line;
};

/// Titles and the header are looked for in this many rows.
inline constexpr std::size_t longest_preamble = 20;

struct Opening {
  std::optional<KeptLine> banner;  ///< That of a Matrix Market file, at which the opening stops.
  std::optional<char> delimiter;   ///< From a line such as `sep=;`.
  KeptLine last_comment;           ///< Before the first row, and without its sign.
  std::vector<KeptLine> rows;      ///< No comments or blank lines.

  /// Where the rows begin that are taken to be edges, whatever those before them turn out to be.
  [[nodiscard]] std::size_t body() const { return std::min(rows.size() / 2, longest_preamble); }
};

/// Throws `InputError` for the graph formats that are known but not read.
Opening read_opening(LineReader& lines, LineNumber skipped);

}  // namespace weft::detail
