// Reads a graph from a file in any of the formats of docs/graph-files.md.
#pragma once

#include <string>

#include "graph.hpp"
#include "graph_options.hpp"
#include "graph_reading.hpp"

namespace weft::detail {

struct GraphFile {
  Graph graph;
  GraphReading reading;
};

/// Nodes are numbered from 0 in the order of `name_before`, so the result does not depend on how the file is
/// spelled or ordered. Throws `ConfigError`, in one line with the file, the line, the cause and the remedy.
/// Warnings and a fault in the weights are worded alike.
GraphFile read_graph_file(const std::string& path, const GraphOptions& options = {});

/// Only the graph, and only if its weights are sound.
Graph read_graph(const std::string& path, const GraphOptions& options = {});

}  // namespace weft::detail
