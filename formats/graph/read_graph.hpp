// Reads a graph from a file in any of the formats of docs/graph-files.md.
#pragma once

#include <filesystem>
#include <string>

#include "graph.hpp"
#include "graph_options.hpp"
#include "graph_reading.hpp"

namespace weft::detail {

struct GraphFile {
  Graph graph;
  GraphReading reading;
};

/// Nodes are numbered from 0 in the order of `name_before`, so the result does not depend on the file's format
/// or order. Throws `ConfigError`, whose one-line message gives the file, the line, the cause and the remedy.
/// Warnings and errors in the weights have the same form.
GraphFile read_graph_file(const std::string& path, const GraphOptions& options = {});

/// Returns only the graph. It also throws if the weights are invalid, and prints any warnings to standard
/// error.
Graph read_graph(const std::filesystem::path& path, const GraphOptions& options = {});

}  // namespace weft::detail
