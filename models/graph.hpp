// A network in compressed sparse rows: one array of all neighbours, and where each node's part of it starts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace weft::detail {

class Graph {
 public:
  using Node = std::uint32_t;

  struct Edge {
    Node from = 0;
    Node to = 0;
  };

  /// Both ends of each edge must be below `nodes`. `weights` has one entry for each edge, or none at all.
  /// Repeated edges are kept. Unless `directed`, an edge is listed at both its ends, and a self-loop once.
  Graph(Node nodes, std::span<const Edge> edges, std::span<const double> weights = {}, bool directed = false);

  [[nodiscard]] Node node_count() const { return static_cast<Node>(starts_.size() - 1); }
  [[nodiscard]] std::size_t edge_count() const { return edge_count_; }

  /// In the order in which their edges were given.
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return std::span(neighbours_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  /// The weight of the edge to `neighbours(node)[index]`: 1 in a graph without weights.
  [[nodiscard]] double weight(Node node, std::size_t index) const {
    return weights_.empty() ? 1.0 : weights_[starts_[node] + index];
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Node> neighbours_;
  std::vector<double> weights_;
  std::size_t edge_count_;
};

}  // namespace weft::detail
