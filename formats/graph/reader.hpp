// The interface of a format's reader. Each reader has its own source file, which defines `reader_of` for its
// enumerator.
#pragma once

#include "../../base/enumerators.hpp"
#include "graph_builder.hpp"
#include "graph_text.hpp"
#include "row.hpp"

namespace weft::detail {

/// The state of reading one file.
struct GraphInput {
  const GraphOptions& options;
  GraphText& text;
  GraphReading& reading;
  GraphBuilder& builder;

  /// Splits the next line that is neither blank nor a comment.
  std::optional<Line> next_row(Row& row) {
    while (const std::optional<Line> line = text.next()) {
      row.split(line->text);
      if (row.width() > 0) return line;
    }
    return std::nullopt;
  }
};

struct GraphReader {
  /// Whether the first lines show that the file has this format.
  bool (*recognises)(const GraphText& text, const GraphOptions& options);
  /// Throws `InputError`.
  Graph (*read)(GraphInput& input);
  /// Whether such a file can also be read as an edge list, if the user chooses columns.
  bool is_a_table = false;
  /// Whether line ends are insignificant in this format, so that a whole file may be one line. The reader then
  /// gets long lines in pieces.
  bool is_free_form = false;
};

}  // namespace weft::detail
