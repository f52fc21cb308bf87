// Splits a graph into parts of equal work with few edges between them, with METIS (Karypis and Kumar 1998).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "../../formats/graph/graph.hpp"

namespace weft::detail {

/// The part that each node is in.
using GraphParts = std::vector<std::uint16_t>;

/// Whether this build has METIS.
[[nodiscard]] bool has_metis();

/// Returns nothing if METIS is absent or fails. The result is deterministic. `parts` is from 2 to 65,536. The
/// work of a node is assumed to grow with its number of edges. Their weights and directions are ignored.
std::optional<GraphParts> partition_graph(const Graph& graph, unsigned parts);

}  // namespace weft::detail
