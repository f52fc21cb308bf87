#include "declared_nodes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace weft::detail {
namespace {

// Replaces control characters, so that a name fits on one line.
std::string as_name(std::string_view text) {
  std::string name(text);
  std::ranges::replace_if(name, [](unsigned char letter) { return letter < ' '; }, ' ');
  return std::string(trimmed(name));
}

}  // namespace

Graph finish_with_labels(GraphInput& input, NodeNames ids, const std::vector<std::string>& labels) {
  if (labels.size() < ids.size() || std::ranges::any_of(labels, &std::string::empty))
    return input.builder.finish(std::move(ids));
  NodeTable table;
  std::vector<Graph::Edge> places;
  places.reserve(labels.size());
  for (const std::string& label : labels) places.push_back(table.add(label, label));
  if (table.size() < labels.size()) return input.builder.finish(std::move(ids));
  NodeNames names = std::move(table).finish({places});
  for (Graph::Edge& edge : input.builder.edges())
    edge = {.from = places[edge.from].from, .to = places[edge.to].from};
  input.reading.has_labels = true;
  return input.builder.finish(std::move(names));
}

std::size_t DeclaredNodes::declare(std::string_view id, LineNumber line) {
  const std::string name = as_name(id);
  if (name.empty()) throw InputError(line, "a node has no id; give it one");
  declared_.push_back(table_.add(name, name));
  check_limit(std::max(declared_.size(), table_.size()), input_.options.limits.nodes, "nodes", line);
  return declared_.size() - 1;
}

void DeclaredNodes::label(std::size_t place, std::string_view text) {
  if (labels_.size() <= place) labels_.resize(place + 1);
  labels_[place] = as_name(text);
}

Graph::Edge DeclaredNodes::edge(std::string_view from, std::string_view to, LineNumber line) {
  const std::string source = as_name(from);
  const std::string target = as_name(to);
  if (source.empty() || target.empty())
    throw InputError(line, "an edge lacks its source or its target; give it both");
  const Graph::Edge edge = table_.add(source, target);
  check_limit(table_.size(), input_.options.limits.nodes, "nodes", line);
  return edge;
}

Graph DeclaredNodes::finish() && {
  NodeNames ids = std::move(table_).finish({input_.builder.edges(), declared_});
  std::vector<bool> is_declared(ids.size());
  std::vector<std::string> labels(labels_.empty() ? 0 : ids.size());
  for (std::size_t place = 0; place < declared_.size(); ++place) {
    const Graph::Node node = declared_[place].from;
    if (is_declared[node])
      throw InputError(
          no_line, fmt::format("the node {} is declared twice; give each its own id", excerpt(ids.name(node))));
    is_declared[node] = true;
    if (place < labels_.size()) labels[node] = std::move(labels_[place]);
  }
  for (Graph::Node node = 0; node < ids.size(); ++node) {
    if (!is_declared[node])
      throw InputError(no_line, fmt::format("an edge names the node {}, which is not declared; add it",
                                            excerpt(ids.name(node))));
  }
  return finish_with_labels(input_, std::move(ids), labels);
}

}  // namespace weft::detail
