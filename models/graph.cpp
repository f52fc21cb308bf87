#include "weft/models/graph.hpp"

#include <numeric>

namespace weft::detail {

Graph::Graph(Node nodes, std::span<const Edge> edges, std::span<const double> weights, bool directed)
    : starts_(std::size_t{nodes} + 1), edge_count_(edges.size()) {
  const auto for_each_arc = [&](const auto& visit) {
    for (std::size_t index = 0; index < edges.size(); ++index) {
      const Edge edge = edges[index];
      visit(edge.from, edge.to, index);
      if (!directed && edge.from != edge.to) visit(edge.to, edge.from, index);
    }
  };

  for_each_arc([&](Node from, Node /*to*/, std::size_t /*index*/) { ++starts_[from + 1]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());

  neighbours_.resize(starts_.back());
  weights_.resize(weights.empty() ? 0 : starts_.back());
  std::vector<std::size_t> next = starts_;
  for_each_arc([&](Node from, Node to, std::size_t index) {
    const std::size_t slot = next[from]++;
    neighbours_[slot] = to;
    if (!weights.empty()) weights_[slot] = weights[index];
  });
}

}  // namespace weft::detail
