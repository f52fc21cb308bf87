// Orders the vertices of a graph without cycles, such as a pipeline, so that every edge points forwards.
//
// Wherever that order is cut, events then flow only one way between the workers, and cause almost no rollbacks.
// An order by clusters ignores directions, and so usually leaves a few edges that point backwards.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "traffic_graph.hpp"

namespace weft::detail {

/// Sorts `order` by each vertex's layer, and keeps it within each layer. Returns nothing if `edges`, taken as
/// directed, have a cycle. There must be no loops.
std::optional<std::vector<Vertex>> layered_order(std::span<const Vertex> order,
                                                 std::span<const TrafficGraph::Edge> edges);

}  // namespace weft::detail
