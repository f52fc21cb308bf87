// Puts the vertices of a graph in an order in which closely connected vertices are near each other.
//
// Cutting that order into pieces gives a placement for any number of workers, and moving the cuts balances it.
// The order comes from a hierarchy of clusters, found by size-constrained label propagation: each vertex joins
// the neighbouring cluster that it is most connected to, and the clusters become the vertices of the next
// level.
#pragma once

#include <vector>

#include "traffic_graph.hpp"

namespace weft::detail {

/// `loads` gives each vertex's share of the work. The result depends on nothing but the arguments.
std::vector<Vertex> linear_order(const TrafficGraph& graph, std::span<const float> loads);

}  // namespace weft::detail
