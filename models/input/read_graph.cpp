#include "weft/models/input/read_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <limits>
#include <numeric>
#include <string_view>
#include <system_error>
#include <vector>

#include "weft/models/number.hpp"
#include "weft/runtime/errors.hpp"

namespace weft::detail {
namespace {

using Node = Graph::Node;

// One below the type's limit, so that the count of nodes fits too.
constexpr Node largest_node = std::numeric_limits<Node>::max() - 1;
constexpr std::size_t longest_quotation = 40;

struct EdgeList {
  std::vector<Graph::Edge> edges;
  std::vector<double> weights;  // Empty until an edge has a weight.
};

bool is_blank(char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; }

// Removes the first field from `line`. Returns an empty field when none is left.
std::string_view take_field(std::string_view& line) {
  while (!line.empty() && is_blank(line.front())) line.remove_prefix(1);
  const auto length = static_cast<std::size_t>(std::ranges::find_if(line, is_blank) - line.begin());
  const std::string_view field = line.substr(0, length);
  line.remove_prefix(length);
  return field;
}

[[noreturn]] void refuse(std::string_view expected, std::string_view field) {
  if (field.empty()) throw ConfigError(fmt::format("expected {}, but the line ends", expected));
  std::string shown(field.substr(0, longest_quotation));
  std::ranges::replace_if(shown, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  throw ConfigError(fmt::format("expected {}, not '{}'", expected, shown));
}

Node parse_node(std::string_view field) {
  const auto node = parse_number<Node>(field);
  if (!node || *node > largest_node) refuse(fmt::format("a node number from 0 to {}", largest_node), field);
  return *node;
}

double parse_weight(std::string_view field) {
  const auto weight = parse_number<double>(field);
  if (!weight || *weight < 0) refuse("a weight of 0 or more", field);
  return *weight;
}

void add_line(std::string_view line, EdgeList& list) {
  line = line.substr(0, line.find('#'));
  const std::string_view first = take_field(line);
  if (first.empty()) return;
  list.edges.push_back({.from = parse_node(first), .to = parse_node(take_field(line))});

  const std::string_view weight = take_field(line);
  if (weight.empty()) return;
  list.weights.resize(list.edges.size(), 1.0);
  list.weights.back() = parse_weight(weight);

  const std::string_view extra = take_field(line);
  if (!extra.empty()) refuse("nothing after the weight", extra);
}

EdgeList read_edges(const std::string& path) {
  std::ifstream file(path);
  EdgeList list;
  std::string line;
  for (std::size_t number = 1; std::getline(file, line); ++number) {
    try {
      add_line(line, list);
    } catch (const ConfigError& error) {
      throw ConfigError(fmt::format("{}:{}: {}", path, number, error.what()));
    }
  }
  if (!file.eof()) {
    throw ConfigError(
        fmt::format("{}: cannot read the graph: {}", path, std::generic_category().message(errno)));
  }
  if (list.edges.empty()) throw ConfigError(fmt::format("{}: the file has no edges", path));
  if (!list.weights.empty()) list.weights.resize(list.edges.size(), 1.0);
  return list;
}

Node renumber_by_table(std::vector<Graph::Edge>& edges, Node largest) {
  std::vector<Node> rank(std::size_t{largest} + 2);
  for (const Graph::Edge edge : edges) rank[edge.from] = rank[edge.to] = 1;
  std::exclusive_scan(rank.begin(), rank.end(), rank.begin(), Node{0});
  for (Graph::Edge& edge : edges) edge = {.from = rank[edge.from], .to = rank[edge.to]};
  return rank.back();
}

Node renumber_by_search(std::vector<Graph::Edge>& edges) {
  std::vector<Node> nodes;
  for (const Graph::Edge edge : edges) nodes.insert(nodes.end(), {edge.from, edge.to});
  std::ranges::sort(nodes);
  nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());
  const auto rank = [&](Node node) {
    return static_cast<Node>(std::ranges::lower_bound(nodes, node) - nodes.begin());
  };
  for (Graph::Edge& edge : edges) edge = {.from = rank(edge.from), .to = rank(edge.to)};
  return static_cast<Node>(nodes.size());
}

// Closes the gaps between node numbers, and returns how many nodes there are. A table is the faster way, but
// only dense numbers keep its size in proportion to the file's.
Node renumber(std::vector<Graph::Edge>& edges) {
  Node largest = 0;
  for (const Graph::Edge edge : edges) largest = std::max({largest, edge.from, edge.to});
  return largest / 4 <= edges.size() ? renumber_by_table(edges, largest) : renumber_by_search(edges);
}

}  // namespace

Graph read_graph(const std::string& path, const GraphOptions& options) {
  EdgeList list = read_edges(path);
  const Node nodes = renumber(list.edges);
  return {nodes, list.edges, list.weights, options.directed};
}

}  // namespace weft::detail
