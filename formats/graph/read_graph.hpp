// Reads a graph from an edge list or a Matrix Market file. docs/graph-files.md has the rules.
#pragma once

#include <string>

#include "graph.hpp"
#include "graph_options.hpp"

namespace weft::detail {

/// Nodes are numbered from 0 in the order of `name_before`, so the result does not depend on how the file is
/// spelled or ordered. Throws `ConfigError`, in one line with the file, the line, the cause and the remedy.
Graph read_graph(const std::string& path, const GraphOptions& options = {});

}  // namespace weft::detail
