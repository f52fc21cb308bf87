// The nodes of a file that declares each by an id, and perhaps with a label.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "node_table.hpp"
#include "reader.hpp"

namespace weft::detail {

/// Names the nodes by their labels, in the order of their present numbers, if each has one and no two the same.
/// Otherwise they keep their `ids`.
Graph finish_with_labels(GraphInput& input, NodeNames ids, const std::vector<std::string>& labels);

/// Throws `InputError`.
class DeclaredNodes {
 public:
  explicit DeclaredNodes(GraphInput& input) : input_(input) {}

  /// Returns its place among those declared.
  std::size_t declare(std::string_view id, LineNumber line);
  void label(std::size_t place, std::string_view text);
  [[nodiscard]] std::size_t size() const { return declared_.size(); }

  /// Its ends may be declared later.
  Graph::Edge edge(std::string_view from, std::string_view to, LineNumber line);

  Graph finish() &&;

 private:
  GraphInput& input_;
  NodeTable table_;
  std::vector<Graph::Edge> declared_;  // Each as a loop, which is the form that the table renumbers.
  std::vector<std::string> labels_;    // Up to the last that has one.
};

}  // namespace weft::detail
