// Reads the coordinate form of the Matrix Market exchange format, as a graph's adjacency matrix.
#pragma once

#include "graph.hpp"
#include "graph_options.hpp"
#include "opening.hpp"

namespace weft::detail {

/// `banner` is in lower case, and `lines` stands just after it. Throws `InputError`.
Graph read_matrix_market(const KeptLine& banner, LineReader& lines, const GraphOptions& options);

}  // namespace weft::detail
