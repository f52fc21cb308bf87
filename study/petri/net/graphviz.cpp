#include "graphviz.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "../../../base/text.hpp"

namespace weft::detail::petri {
namespace {

// Escapes a name for a quoted string, in which Graphviz interprets backslashes and HTML entities.
std::string label_of(std::string_view name) {
  std::string label;
  for (const char letter : printable(name)) {
    if (letter == '"' || letter == '\\') label += '\\';
    label += letter;
    if (letter == '&') label += "amp;";
  }
  return label;
}

std::string place_node(const Place& place, PlaceId id) {
  const std::size_t count = place.tokens.size();
  const std::string tokens = count == 0 ? "" : count == 1 ? "\\n•" : fmt::format("\\n{} •", count);
  return fmt::format("    p{} [label=\"{}{}\"];\n", id, label_of(place.name), tokens);
}

std::string transition_node(const Transition& transition, std::size_t index) {
  return fmt::format("    t{} [label=\"{}\", shape=box{}];\n", index, label_of(transition.name),
                     transition.delay ? "" : ", style=filled, fillcolor=black, fontcolor=white");
}

// A pair of arcs to and from the same place is drawn as one edge.
std::string edges_of(const Transition& transition, std::size_t index) {
  std::string text;
  std::vector<PlaceId> outputs = transition.outputs;
  for (const InputArc& arc : transition.inputs) {
    const char* style = "";
    if (arc.kind == InputArc::Kind::read) style = " [style=dashed]";
    if (arc.kind == InputArc::Kind::inhibit) style = " [arrowhead=odot]";
    if (arc.kind == InputArc::Kind::take && std::erase(outputs, arc.place) > 0)
      style = " [dir=both, color=gray60]";
    text += fmt::format("  p{} -> t{}{};\n", arc.place, index, style);
  }
  for (const PlaceId place : outputs) text += fmt::format("  t{} -> p{};\n", index, place);
  return text;
}

}  // namespace

std::string graphviz_text(const Net& net) {
  std::vector<std::string> nodes(net.groups.size());
  std::string edges;
  for (PlaceId id = 0; id < net.places.size(); ++id)
    nodes.at(net.places[id].group) += place_node(net.places[id], id);
  for (std::size_t index = 0; index < net.transitions.size(); ++index) {
    const Transition& transition = net.transitions[index];
    nodes.at(transition.group) += transition_node(transition, index);
    edges += edges_of(transition, index);
  }
  std::string text = fmt::format("digraph net {{\n  {{\n{}  }}\n", nodes[whole_net]);
  for (GroupId group = whole_net + 1; group < nodes.size(); ++group) {
    text += fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n{}  }}\n", group,
                        label_of(net.groups[group]), nodes[group]);
  }
  return text + edges + "}\n";
}

}  // namespace weft::detail::petri
