#include "traffic_graph.hpp"

#include <cmath>
#include <numeric>

namespace weft::detail {

TrafficGraph::TrafficGraph(Vertex vertices, std::span<const Edge> edges) : first_(vertices + std::size_t{1}) {
  for (const Edge& edge : edges) {
    if (edge.from == edge.to) continue;
    ++first_[edge.from];
    ++first_[edge.to];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  neighbours_.resize(first_.back());
  for (const Edge& edge : edges) {
    if (edge.from == edge.to) continue;
    neighbours_[--first_[edge.from]] = {edge.to, edge.weight};
    neighbours_[--first_[edge.to]] = {edge.from, edge.weight};
  }
  merge_parallel_edges();
}

void TrafficGraph::merge_parallel_edges() {
  std::vector<std::uint32_t> end_of_entry(size());  // For each vertex, the index just past its latest entry.
  std::uint32_t kept = 0;
  for (Vertex vertex = 0; vertex < size(); ++vertex) {
    const std::span<const Neighbour> unmerged = neighbours(vertex);
    first_[vertex] = kept;
    for (const Neighbour neighbour : unmerged) {
      if (std::uint32_t& end = end_of_entry[neighbour.vertex]; end > first_[vertex]) {
        neighbours_[end - 1].weight += neighbour.weight;
      } else {
        neighbours_[kept] = neighbour;
        end = ++kept;
      }
    }
  }
  first_.back() = kept;
  repeated_edges_ = (neighbours_.size() - kept) / 2;
  neighbours_.resize(kept);
}

// Any structure confines the edges to some of the pairs of vertices, so more of them repeat. Two separate
// halves double the number.
bool TrafficGraph::seems_random() const {
  constexpr double most_edges_per_pair = 0.25;  // With more, repeats are common in any graph.
  constexpr double fewest_expected = 4;         // With fewer, a structure might cause no repeat either.
  constexpr double clearly_more = 1.25;
  const std::size_t count = neighbours_.size() / 2 + repeated_edges_;
  const auto edges = static_cast<double>(count);
  const double pairs = size() * (size() - 1.0) / 2;
  if (edges >= most_edges_per_pair * pairs) return false;
  const double expected = edges + pairs * std::expm1(-edges / pairs);
  return expected > fewest_expected &&
         static_cast<double>(repeated_edges_) < clearly_more * expected + 2 * std::sqrt(expected);
}

TrafficGraph TrafficGraph::contracted(std::span<const Vertex> cluster_of, Vertex clusters) const {
  std::vector<Edge> edges;
  edges.reserve(neighbours_.size() / 2);
  for (Vertex vertex = 0; vertex < size(); ++vertex) {
    for (const auto& [other, weight] : neighbours(vertex)) {
      if (cluster_of[vertex] < cluster_of[other])
        edges.push_back({cluster_of[vertex], cluster_of[other], weight});
    }
  }
  return {clusters, edges};
}

}  // namespace weft::detail
