// How a graph file was read, for its user to check.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph_options.hpp"

namespace weft::detail {

struct GraphReading {
  GraphFormat format = GraphFormat::automatic;
  /// The columns that were used. Each is given by its name in the header, its number, or the format's own term
  /// for it. Empty if there is no such column.
  std::string source{};
  std::string target{};
  std::string weight{};
  std::string guessed_encoding{};
  std::uint64_t listed_edges = 0;  ///< As written, with repeats and self-loops.
  bool has_arcs = false;           ///< The file says that some edges are directed.
  bool has_labels = false;         ///< Nodes are named by their labels, and not by their ids.

  /// Guesses that could be wrong. Each names the option that removes the ambiguity.
  std::vector<std::string> warnings{};
  // These two matter only to a model that uses weights.
  std::vector<std::string> weight_warnings{};
  std::string weight_fault{};  ///< Why the graph has no weights, although the file does.
};

}  // namespace weft::detail
