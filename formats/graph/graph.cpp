#include "graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace weft::detail {

Graph::Graph(NodeNames names, std::span<const Edge> edges, std::span<const double> weights, bool directed)
    : names_(std::move(names)), starts_(std::size_t{names_.size()} + 1), directed_(directed) {
  const auto for_each_arc = [&](const auto& visit) {
    for (std::size_t index = 0; index < edges.size(); ++index) {
      const Edge edge = edges[index];
      if (edge.from == edge.to) continue;
      visit(edge.from, edge.to, index);
      if (!directed) visit(edge.to, edge.from, index);
    }
  };

  // Each row is filled from its end, so its cursor ends up as the row's start offset.
  for_each_arc([&](Node from, Node /*to*/, std::size_t /*index*/) { ++starts_[from]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(starts_.back());
  weights_.resize(weights.empty() ? 0 : starts_.back());
  for_each_arc([&](Node from, Node to, std::size_t index) {
    const std::size_t slot = --starts_[from];
    neighbours_[slot] = to;
    if (!weights.empty()) weights_[slot] = weights[index];
  });
  simplify();
}

// Sorts each row, keeps the lightest arc to each neighbour, and closes the gaps.
void Graph::simplify() {
  std::vector<std::pair<Node, double>> arcs;
  std::size_t kept = 0;
  for (Node node = 0; node < node_count(); ++node) {
    const std::size_t begin = std::exchange(starts_[node], kept);
    const std::span row = std::span(neighbours_).subspan(begin, starts_[node + 1] - begin);
    const auto is_new = [&](Node to) { return kept == starts_[node] || neighbours_[kept - 1] != to; };
    if (!weighted()) {
      std::sort(row.begin(), row.end());
      for (const Node to : row) {
        if (is_new(to)) neighbours_[kept++] = to;
      }
      continue;
    }
    arcs.clear();
    for (std::size_t index = 0; index < row.size(); ++index)
      arcs.emplace_back(row[index], weights_[begin + index]);
    std::sort(arcs.begin(), arcs.end(),
              [](const auto& left, const auto& right) { return left.first < right.first; });
    for (const auto& [to, weight] : arcs) {
      if (is_new(to)) {
        neighbours_[kept] = to;
        weights_[kept++] = weight;
      } else {
        weights_[kept - 1] = std::min(weights_[kept - 1], weight);
      }
    }
  }
  starts_.back() = kept;
  neighbours_.resize(kept);
  if (weighted()) weights_.resize(kept);
}

}  // namespace weft::detail
