// The nodes of a file that declares each by an id, and perhaps with a label.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "node_table.hpp"
#include "reader.hpp"

namespace weft::detail {

/// Builds the graph. The nodes are named by `labels`, which is indexed by their current numbers, if every node
/// has a label and all are different. Otherwise they are named by their `ids`.
Graph finish_with_labels(GraphInput& input, NodeNames ids, const std::vector<std::string>& labels);

/// Throws `InputError`.
class DeclaredNodes {
 public:
  explicit DeclaredNodes(GraphInput& input) : input_(input) {}

  /// Returns the node's index in the order of declaration.
  std::size_t declare(std::string_view id, LineNumber line);
  void label(std::size_t place, std::string_view text);
  [[nodiscard]] std::size_t size() const { return declared_.size(); }

  /// The two nodes may be declared later.
  Graph::Edge edge(std::string_view from, std::string_view to, LineNumber line);

  Graph finish() &&;

 private:
  GraphInput& input_;
  NodeTable table_;
  std::vector<Graph::Edge> declared_;  // Stored as self-loops, because the table renumbers only edges.
  std::vector<std::string> labels_;    // Ends at the last node that has a label.
};

}  // namespace weft::detail
