// Cuts an order of vertices into one piece for each worker.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "traffic_graph.hpp"

namespace weft::detail {

struct Assignment {
  std::vector<std::uint16_t> worker_of;  ///< For each vertex.
  std::vector<double> loads;             ///< For each worker.

  /// The highest load divided by the mean load.
  [[nodiscard]] double imbalance() const;
};

/// For each position in the order, including its end, the total weight of the edges that a cut just before that
/// position would sever. An edge counts only if its ends are at most `longest` positions apart.
std::vector<double> severed_weights(std::span<const Vertex> order, const TrafficGraph& graph,
                                    std::size_t longest);

/// Makes the workers' loads as equal as the order allows. `fixed_loads` has each worker's load without any
/// vertex.
///
/// If there is a `graph`, a cut is shifted to where it severs less weight, provided that this saves more than
/// the imbalance costs. The graph's weights must be in the same unit as `loads`.
Assignment cut_order(std::span<const Vertex> order, std::span<const float> loads,
                     std::vector<double> fixed_loads, const TrafficGraph* graph = nullptr);

/// Moves single vertices to the worker that they are most connected to, as far as that keeps the balance.
void refine(Assignment& assignment, std::span<const float> loads, const TrafficGraph& graph);

}  // namespace weft::detail
