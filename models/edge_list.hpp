// Reads a graph from a file.
#pragma once

#include <string>

#include "weft/models/graph.hpp"

namespace weft::detail {

struct GraphOptions {
  bool directed = false;
};

/// Reads an edge on each line: two node numbers and an optional weight, between spaces or tabs. `#` starts a
/// comment. The nodes that occur are renumbered from 0, in ascending order. Throws `ConfigError`, with the file
/// and the line, for anything else.
Graph read_graph(const std::string& path, const GraphOptions& options = {});

}  // namespace weft::detail
