// GEXF, versions 1.1 to 1.3: lists of nodes and edges. Their attributes are declared with a title and an
// optional default. A hierarchy is flattened, and a dynamic graph includes every edge that exists at any time.
#include <map>
#include <utility>

#include "attribute_defaults.hpp"
#include "declared_nodes.hpp"
#include "reader.hpp"
#include "xml.hpp"

namespace weft::detail {
namespace {

class GexfParser final : XmlHandler {
 public:
  explicit GexfParser(GraphInput& input) : input_(input), nodes_(input) {}

  Graph read() && {
    input_.builder.use_fixed_columns("source", "target", "");
    parse_xml(input_.text, "gexf", input_.options.limits, *this);
    return std::move(nodes_).finish();
  }

 private:
  struct List {
    std::optional<std::uint64_t> announced;
    LineNumber line;
    std::uint64_t found = 0;
  };
  struct OpenEdge {
    Graph::Edge ends;
    EdgeDirection direction;
    LineNumber line;
    std::vector<Attribute> attributes{};
  };

  static EdgeDirection way_of(std::string_view type) {
    return type == "directed" ? EdgeDirection::one : EdgeDirection::both;
  }

  bool on_start(const XmlElement& element) override {
    const std::string_view name = element.name;
    if ((name == "node" || name == "edge") && !lists_.empty()) ++lists_.back().found;
    if (name == "graph") {
      default_way_ = way_of(element["defaultedgetype"]);
    } else if (name == "attributes") {
      return element["class"] == "edge";
    } else if (name == "attribute") {
      title_ = element["title"].empty() ? element["id"] : element["title"];
      titles_[std::string(element["id"])] = title_;
      check_limit(titles_.size(), most_attributes, "attributes", element.line);
    } else if (name == "nodes" || name == "edges") {
      lists_.push_back({plain_number(element["count"]), element.line});
    } else if (name == "node") {
      const std::size_t place = nodes_.declare(element["id"], element.line);
      if (!element["label"].empty()) nodes_.label(place, element["label"]);
    } else if (name == "edge" && !edge_) {
      edge_ = {nodes_.edge(element["source"], element["target"], element.line),
               element["type"].empty() ? default_way_ : way_of(element["type"]), element.line};
      if (!element["weight"].empty()) edge_->attributes.push_back({"weight", std::string(element["weight"])});
    } else if (name == "attvalue" && edge_) {
      const std::string_view id = element["for"].empty() ? element["id"] : element["for"];
      const auto title = titles_.find(id);
      // A dynamic weight may have many values. Only the first is needed.
      if (edge_->attributes.size() < most_attributes)
        edge_->attributes.push_back(
            {title != titles_.end() ? title->second : std::string(id), std::string(element["value"])});
    } else {
      return name == "gexf" || name == "attvalues" || name == "default";
    }
    return true;
  }

  void on_end(std::string_view name, std::string_view text, LineNumber line) override {
    if (name == "default") {
      defaults_.set(title_, text, line);
    } else if (name == "edge") {
      defaults_.complete(edge_->attributes);
      input_.builder.add(edge_->ends, edge_->direction, edge_->attributes, edge_->line);
      edge_.reset();
    } else if (name == "nodes" || name == "edges") {
      const List& list = lists_.back();
      if (list.announced)
        check_count(list.found, *list.announced, name == "nodes" ? "nodes" : "edges", list.line);
      lists_.pop_back();
    }
  }

  GraphInput& input_;
  DeclaredNodes nodes_;
  EdgeDirection default_way_ = EdgeDirection::both;
  std::map<std::string, std::string, std::less<>> titles_;  // The titles of the edge attributes, by id.
  std::string title_;  // The title of the attribute that was declared last.
  AttributeDefaults defaults_;
  std::vector<List> lists_;
  std::optional<OpenEdge> edge_;
};

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::gexf> /*name*/) {
  return {.recognises = [](const GraphText& text, const GraphOptions&) { return xml_root(text) == "gexf"; },
          .read = [](GraphInput& input) { return GexfParser(input).read(); },
          .is_free_form = true};
}

}  // namespace weft::detail
