#include "model_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <weft/api/errors.hpp>

namespace weft::detail {
namespace {

Value text_or_null(const std::string& text) { return text.empty() ? Value() : Value(text); }

std::string reading_line(const Graph& graph, const GraphReading& reading, bool uses_weights) {
  std::string text = word_for(enumerator_name(reading.format));
  if (!reading.guessed_encoding.empty()) text += fmt::format(", guessed to be {}", reading.guessed_encoding);
  text += fmt::format("; source: {}, target: {}, weight: {}", reading.source, reading.target,
                      !uses_weights            ? "not used"
                      : reading.weight.empty() ? "none"
                                               : reading.weight);
  const char* const direction = graph.directed()   ? "directed"
                                : reading.has_arcs ? "its arcs taken both ways (see --directed)"
                                                   : "undirected";
  return text + fmt::format("; {} nodes{}, {} edges of {} listed, {}", graph.node_count(),
                            reading.has_labels ? " named by label" : "", graph.edge_count(),
                            reading.listed_edges, direction);
}

// As in a file, invalid weights matter only to a run that uses them.
GraphFile graph_of_list(const EdgeList& list, bool directed) {
  GraphReading reading{
      .format = GraphFormat::edge_list, .source = "1", .target = "2", .listed_edges = list.edges.size()};
  std::span<const double> weights = list.weights;
  const auto is_valid = [](double weight) { return std::isfinite(weight) && weight >= 0; };
  if (const auto invalid = std::ranges::find_if_not(weights, is_valid); invalid != weights.end()) {
    reading.weight_fault = fmt::format("--graph: expected a finite weight of 0 or more, but edge {} has {}",
                                       invalid - weights.begin(), *invalid);
    weights = {};
  }
  if (!weights.empty()) reading.weight = std::string("3");  // GCC 12 warns wrongly about a bare literal.
  return {Graph(list.names, list.edges, weights, directed), std::move(reading)};
}

GraphFile graph_named(const Settings& settings, const std::string& name, const GraphOptions& options) {
  if (settings.edge_lists && settings.edge_lists->by_name.contains(name))
    return graph_of_list(settings.edge_lists->by_name.at(name), options.directed);
  return read_graph_file(name, options);
}

}  // namespace

ModelGraph::ModelGraph(const Settings& settings, const std::string& name, const GraphOptions& options)
    : file_(std::make_shared<const GraphFile>(graph_named(settings, name, options))) {}

void ModelGraph::describe(Settings& settings, bool uses_weights) const {
  const auto& [graph, reading] = *file_;
  if (uses_weights && !reading.weight_fault.empty()) throw ConfigError(reading.weight_fault);
  settings.warnings = reading.warnings;
  if (uses_weights)
    settings.warnings.insert(settings.warnings.end(), reading.weight_warnings.begin(),
                             reading.weight_warnings.end());
  settings.input = {.key = "graph",
                    .line = reading_line(graph, reading, uses_weights),
                    .fields = {{"format", word_for(enumerator_name(reading.format))},
                               {"source", reading.source},
                               {"target", reading.target},
                               {"weight", text_or_null(reading.weight)},
                               {"uses_weights", uses_weights},
                               {"guessed_encoding", text_or_null(reading.guessed_encoding)},
                               {"nodes", std::uint64_t{graph.node_count()}},
                               {"edges", std::uint64_t{graph.edge_count()}},
                               {"listed_edges", reading.listed_edges},
                               {"named_by_label", reading.has_labels},
                               {"has_arcs", reading.has_arcs},
                               {"directed", graph.directed()},
                               {"warnings", List(settings.warnings.begin(), settings.warnings.end())}}};
}

}  // namespace weft::detail
