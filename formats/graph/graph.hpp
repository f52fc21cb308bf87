// A graph in compressed sparse row form: one array of all neighbours, and the offset of each node's part of it.
//
// A graph is simple, and does not depend on the order in which its edges were given: repeated edges become one
// with the least of their weights, and self-loops are dropped. Neither changes a shortest path.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "node_names.hpp"

namespace weft::detail {

class Graph {
 public:
  using Node = std::uint32_t;

  struct Edge {
    Node from = 0;
    Node to = 0;
  };

  /// Both ends of each edge must be below `names.size()`. `weights` has one entry for each edge, or none at
  /// all. Unless `directed`, an edge is listed at both its ends.
  Graph(NodeNames names, std::span<const Edge> edges, std::span<const double> weights = {},
        bool directed = false);

  /// The same, with the nodes named by their numbers.
  Graph(Node nodes, std::span<const Edge> edges, std::span<const double> weights = {}, bool directed = false)
      : Graph(NodeNames(nodes), edges, weights, directed) {}

  [[nodiscard]] Node node_count() const { return names_.size(); }
  [[nodiscard]] std::size_t edge_count() const {
    return directed_ ? neighbours_.size() : neighbours_.size() / 2;
  }
  [[nodiscard]] bool directed() const { return directed_; }
  [[nodiscard]] bool weighted() const { return !weights_.empty(); }

  /// Ascending and distinct, and never `node` itself. There may be none.
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return std::span(neighbours_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  /// The weight of the edge to `neighbours(node)[index]`: 1 in a graph without weights.
  [[nodiscard]] double weight(Node node, std::size_t index) const {
    return weights_.empty() ? 1.0 : weights_[starts_[node] + index];
  }

  /// The name as written in the file, converted to UTF-8 and without quotes.
  [[nodiscard]] std::string name(Node node) const { return names_.name(node); }
  /// The name as a number, if all the nodes are named by numbers.
  [[nodiscard]] std::optional<std::uint64_t> number(Node node) const { return names_.number(node); }
  [[nodiscard]] std::optional<Node> find(std::string_view name) const { return names_.find(name); }

 private:
  void simplify();

  NodeNames names_;
  std::vector<std::size_t> starts_;
  std::vector<Node> neighbours_;
  std::vector<double> weights_;
  bool directed_;
};

}  // namespace weft::detail
