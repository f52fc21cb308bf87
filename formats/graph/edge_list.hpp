// Reads a table with an edge in each row.
#pragma once

#include "graph.hpp"
#include "graph_options.hpp"
#include "opening.hpp"

namespace weft::detail {

/// Reads the rows of `opening` and then the rest of `lines`. Throws `InputError`.
Graph read_edge_list(const Opening& opening, LineReader& lines, const GraphOptions& options);

}  // namespace weft::detail
