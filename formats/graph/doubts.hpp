// Checks the guesses about an edge list that can be confirmed only when the whole graph has been read.
#pragma once

#include <cstdint>
#include <string>

#include "graph.hpp"
#include "layout.hpp"

namespace weft::detail {

/// Statistics about the rows that were read as edges.
struct EdgeTally {
  std::uint64_t rows = 0;
  std::uint64_t named_rows = 0;    ///< Rows with a node that is not a number.
  KeptLine first_name;             ///< The first such node.
  bool respelled_numbers = false;  ///< Whether a node is a number in an unusual form, such as 07 or 7.0.
  LineNumber first_line = no_line;
  std::string first_source;
  std::string first_target;
  bool first_has_number = false;  ///< The first row also has a weight or a time, so it cannot be a header.
  bool first_recurs = false;      ///< Whether a node of the first row occurs in a later row.
};

/// Throws `InputError` if a heading might be an edge, or an edge might be something else.
void check_doubts(const Graph& graph, const Layout& layout, const EdgeTally& tally,
                  const GraphOptions& options);

}  // namespace weft::detail
