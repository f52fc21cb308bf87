// GraphML (Brandes and others 2002): nodes and edges with `data` elements, whose names and defaults are
// declared by `key` elements. Nested graphs are merged into one.
#include <map>
#include <utility>

#include "attribute_defaults.hpp"
#include "declared_nodes.hpp"
#include "reader.hpp"
#include "xml.hpp"

namespace weft::detail {
namespace {

class GraphmlParser final : XmlHandler {
 public:
  explicit GraphmlParser(GraphInput& input) : input_(input), nodes_(input) {}

  Graph read() && {
    input_.builder.use_fixed_columns("source", "target", "");
    parse_xml(input_.text, "graphml", input_.options.limits, *this);
    if (outer_graphs_ > 1)
      input_.reading.warnings.emplace_back("only the first graph is read; put another in a file of its own");
    return std::move(nodes_).finish();
  }

 private:
  // A graph, node or edge element that has not been closed yet.
  struct Open {
    std::string kind;
    LineNumber line = no_line;
    EdgeDirection direction = EdgeDirection::both;
    std::size_t place = 0;
    Graph::Edge ends{};
    std::vector<Attribute> attributes{};
    std::optional<std::uint64_t> announced_nodes{};
    std::optional<std::uint64_t> announced_edges{};
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
  };

  bool on_start(const XmlElement& element) override {
    if (is_in_data_) return false;
    const std::string_view name = element.name;
    is_in_data_ = name == "data";
    if (name == "key") {
      key_ = element["attr.name"].empty() ? element["id"] : element["attr.name"];
      key_is_for_edges_ = element["for"] == "edge" || element["for"] == "all" || element["for"].empty();
      names_[std::string(element["id"])] = key_;
      check_limit(names_.size(), most_attributes, "keys", element.line);
    } else if (name == "data") {
      const auto found = names_.find(element["key"]);
      key_ = found != names_.end() ? found->second : element["key"];
    } else if (name == "graph") {
      if (open_.empty() && ++outer_graphs_ > 1) return false;
      open_.push_back(
          {.kind = "graph",
           .line = element.line,
           .direction = element["edgedefault"] == "directed" ? EdgeDirection::one : EdgeDirection::both,
           .announced_nodes = plain_number(element["parse.nodes"]),
           .announced_edges = plain_number(element["parse.edges"])});
    } else if (name == "node" && !open_.empty()) {
      ++open_.back().nodes;
      open_.push_back({.kind = "node", .place = nodes_.declare(element["id"], element.line)});
    } else if (name == "edge" && !open_.empty()) {
      ++open_.back().edges;
      const std::string_view directed = element["directed"];
      const EdgeDirection direction = directed.empty()                        ? open_.back().direction
                                      : directed == "true" || directed == "1" ? EdgeDirection::one
                                                                              : EdgeDirection::both;
      open_.push_back({.kind = "edge",
                       .line = element.line,
                       .direction = direction,
                       .ends = nodes_.edge(element["source"], element["target"], element.line)});
    } else if (name == "hyperedge") {
      throw InputError(element.line, "the graph has a hyperedge; replace it by edges");
    } else {
      return name == "graphml" || name == "default";
    }
    return true;
  }

  void on_end(std::string_view name, std::string_view text, LineNumber line) override {
    is_in_data_ = false;
    if (name == "default" && key_is_for_edges_) defaults_.set(key_, text, line);
    if (open_.empty()) return;
    Open& inner = open_.back();
    if (name == "data" && inner.kind == "edge") inner.attributes.push_back({key_, std::string(text)});
    if (name == "data" && inner.kind == "node" && (lower_case(key_) == "label" || key_ == "name"))
      nodes_.label(inner.place, text);
    check_limit(inner.attributes.size(), most_attributes, "attributes of one edge", line);
    if (name != inner.kind) return;
    if (name == "edge") {
      defaults_.complete(inner.attributes);
      input_.builder.add(inner.ends, inner.direction, inner.attributes, inner.line);
    }
    if (inner.announced_nodes) check_count(inner.nodes, *inner.announced_nodes, "nodes", inner.line);
    if (inner.announced_edges) check_count(inner.edges, *inner.announced_edges, "edges", inner.line);
    open_.pop_back();
  }

  GraphInput& input_;
  DeclaredNodes nodes_;
  std::map<std::string, std::string, std::less<>> names_;  // Attribute names, by key id.
  AttributeDefaults defaults_;
  std::string key_;  // The name of the latest key or data.
  bool key_is_for_edges_ = false;
  bool is_in_data_ = false;
  std::vector<Open> open_;
  unsigned outer_graphs_ = 0;
};

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::graphml> /*name*/) {
  return {.recognises = [](const GraphText& text, const GraphOptions&) { return xml_root(text) == "graphml"; },
          .read = [](GraphInput& input) { return GraphmlParser(input).read(); },
          .is_free_form = true};
}

}  // namespace weft::detail
