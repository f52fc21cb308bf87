// Collects the edges of a file in any format, within the limits, and reads their weights.
//
// An error in the weights is recorded but not thrown, because most models do not use weights. The graph is then
// unweighted.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph.hpp"
#include "graph_reading.hpp"
#include "weights.hpp"

namespace weft::detail {

/// The direction of an edge according to the file. It matters only with `--directed`.
enum class EdgeDirection : std::uint8_t { unspecified, one, both };

/// The limit on the attributes of one node or edge, and on the attributes that one file declares.
inline constexpr std::size_t most_attributes = 1000;

/// Throws `InputError`.
class GraphBuilder {
 public:
  GraphBuilder(const GraphOptions& options, GraphReading& reading) : options_(options), reading_(reading) {}

  /// For a format with fixed columns. The arguments name the columns in the `GraphReading`. Such a format
  /// accepts `--columns 1:2` to ignore the weights, and `--columns 1:2:NAME` to take them from an attribute.
  void use_fixed_columns(std::string source, std::string target, std::string weight);
  /// `commas_likely` is passed to `WeightReader`. `attribute` is the attribute that the user chose for the
  /// weights, if any.
  void use_table(bool commas_likely, std::string attribute);

  void add(Graph::Edge edge, EdgeDirection direction, std::string_view weight, LineNumber line);
  /// The weight is the attribute that the user chose. Otherwise it is the attribute, among all those in the
  /// file, whose name is the most common one for a weight.
  void add(Graph::Edge edge, EdgeDirection direction, std::span<const Attribute> attributes, LineNumber line);
  /// As if every edge so far had been added with `EdgeDirection::both`.
  void lead_both_ways();
  void doubt_weights(const InputError& fault);

  /// The node numbers are provisional, and the caller may change them.
  [[nodiscard]] std::vector<Graph::Edge>& edges() { return edges_; }
  [[nodiscard]] std::uint64_t listed() const { return reading_.listed_edges; }
  [[nodiscard]] const std::optional<InputError>& weight_fault() const { return fault_; }

  Graph finish(NodeNames names);

 private:
  void push(Graph::Edge edge, std::optional<double> weight);
  void warn_of_other_attributes();

  const GraphOptions& options_;
  GraphReading& reading_;
  std::vector<Graph::Edge> edges_;
  std::vector<double> weights_;  // Empty until an edge has a weight, and then one for each edge.
  WeightReader reader_{options_.decimal, false};
  bool wants_weights_ = true;
  std::optional<InputError> fault_;

  std::string chosen_;
  std::optional<std::size_t> rank_;  // `rank_as_weight` of the attribute in use.
  std::string alternative_;          // Another numeric attribute, preferably one that is named like a weight.
};

InputError no_edges();
void check_limit(std::uint64_t count, std::uint64_t limit, const char* things, LineNumber line);
/// Throws unless the number of `things` found equals the number declared on `line`.
void check_count(std::uint64_t found, std::uint64_t announced, const char* things, LineNumber line);
/// Parses a node number from 1 to `nodes`, and returns it counted from 0.
Graph::Node read_index(std::string_view field, Graph::Node nodes, LineNumber line);
/// Parses a number of nodes, and checks it against the limit.
Graph::Node read_node_count(std::string_view field, const GraphLimits& limits, LineNumber line);

}  // namespace weft::detail
