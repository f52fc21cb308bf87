// Reads a network from a file, for a model of your own. Link `weft::tools`. See docs/graph-files.md.
//
//     const weft::Graph graph = weft::read_graph("roads.csv", {.directed = true});
//     for (const weft::Graph::Node next : graph.neighbours(0)) std::cout << graph.name(next) << '\n';
#pragma once

#include "api/errors.hpp"  // IWYU pragma: export

// The declarations that are named below.
#include "../../formats/graph/read_graph.hpp"

namespace weft {

using detail::Graph;
using detail::read_graph;

// Options for a file whose format or layout Weft does not detect correctly.
using detail::Decimal;
using detail::Delimiter;
using detail::GraphFormat;
using detail::GraphOptions;
using detail::HasHeader;

}  // namespace weft
