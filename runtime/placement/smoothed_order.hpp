// Improves an order of a graph that has a direction but no clusters, such as a chain of wide stages.
//
// Each vertex is repeatedly moved to the mean position of its neighbours. That is the power method for the
// graph's Fiedler vector (Hall 1970), which varies as slowly as possible along the edges.
#pragma once

#include <span>
#include <vector>

#include "traffic_graph.hpp"

namespace weft::detail {

/// Returns `order` unchanged if its cuts already sever little weight, or if smoothing does not reduce that
/// weight.
std::vector<Vertex> smoothed_order(std::vector<Vertex> order, const TrafficGraph& graph);

}  // namespace weft::detail
