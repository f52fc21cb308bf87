// The edges of a file, until all of them are known.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../text/input_error.hpp"
#include "graph.hpp"

namespace weft::detail {

struct EdgeBuffer {
  std::vector<Graph::Edge> edges;
  std::vector<double> weights;  ///< Empty until an edge has a weight, and then one for each edge.

  void add(Graph::Edge edge, std::optional<double> weight) {
    // Room that is never touched is nearly free, while each move touches fresh pages.
    constexpr std::size_t end_of_fast_growth = std::size_t{1} << 24U;
    if (edges.size() == edges.capacity() && edges.size() < end_of_fast_growth) edges.reserve(16 * edges.size());
    if (weight || !weights.empty()) {
      weights.reserve(edges.capacity());
      weights.resize(edges.size(), 1.0);
      weights.push_back(weight.value_or(1.0));
    }
    edges.push_back(edge);
  }
};

inline InputError no_edges() {
  return {no_line, "the file has no edges; write one on each line, such as '0 1'"};
}

inline void check_limit(std::uint64_t count, std::uint64_t limit, const char* things, LineNumber line) {
  if (count <= limit) return;
  throw InputError(line, "the graph has more than the limit of " + std::to_string(limit) + " " + things +
                             "; use a part of it");
}

}  // namespace weft::detail
