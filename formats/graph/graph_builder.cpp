#include "graph_builder.hpp"

#include <fmt/format.h>

#include <utility>

#include "../text/number.hpp"
#include "columns.hpp"
#include "row.hpp"

namespace weft::detail {

void GraphBuilder::use_fixed_columns(std::string source, std::string target, std::string weight) {
  const std::string& columns = options_.columns;
  const bool has_attributes = weight.empty();
  if (has_attributes && columns.starts_with("1:2:") && columns != "1:2:3") {
    chosen_ = columns.substr(4);
  } else if (!columns.empty() && columns != "1:2" && columns != "1:2:3") {
    throw InputError(
        no_line,
        fmt::format(
            "this format has fixed columns; leave --columns out, or give --columns 1:2 to ignore its weights{}",
            has_attributes ? ", or 1:2:NAME to take them from an attribute" : ""));
  }
  wants_weights_ = columns != "1:2";
  reading_.source = std::move(source);
  reading_.target = std::move(target);
  reading_.weight = std::move(weight);
}

void GraphBuilder::use_table(bool commas_likely, std::string attribute) {
  reader_ = {options_.decimal, commas_likely};
  chosen_ = std::move(attribute);
}

void GraphBuilder::add(Graph::Edge edge, EdgeDirection direction, std::string_view weight, LineNumber line) {
  check_limit(++reading_.listed_edges, options_.limits.edges, "edges", line);
  std::optional<double> value;
  try {
    if (wants_weights_) value = reader_.read(weight, line);
  } catch (const InputError& fault) {
    doubt_weights(fault);
  }
  push(edge, value);
  if (direction == EdgeDirection::both && options_.directed) push({.from = edge.to, .to = edge.from}, value);
  reading_.has_arcs = reading_.has_arcs || direction == EdgeDirection::one;
}

void GraphBuilder::add(Graph::Edge edge, EdgeDirection direction, std::span<const Attribute> attributes,
                       LineNumber line) {
  const auto rank_of = [&](const Attribute& attribute) -> std::optional<std::size_t> {
    if (!chosen_.empty())
      return lower_case(attribute.name) == lower_case(chosen_) ? std::optional<std::size_t>(0) : std::nullopt;
    const std::optional<std::size_t> rank = rank_as_weight(attribute.name);
    return rank == 0 || is_numeric(attribute.value) ? rank : std::nullopt;
  };
  const Attribute* weight = nullptr;
  for (const Attribute& attribute : attributes) {
    const std::optional<std::size_t> rank = rank_of(attribute);
    if (rank && (!rank_ || *rank < *rank_)) {  // A better attribute, which no earlier edge had.
      if (rank_) alternative_ = reading_.weight;
      rank_ = rank;
      reading_.weight = attribute.name;
      weights_.clear();
      weight = &attribute;
    } else if (rank && rank == rank_) {
      if (weight == nullptr) weight = &attribute;
    } else if (rank ||
               (alternative_.empty() && is_numeric(attribute.value) && !is_label_name(attribute.name))) {
      alternative_ = attribute.name;
    }
  }
  add(edge, direction, weight != nullptr ? trimmed(weight->value) : std::string_view(), line);
}

void GraphBuilder::lead_both_ways() {
  for (std::size_t at = 0, end = options_.directed ? edges_.size() : 0; at < end; ++at)
    push({.from = edges_[at].to, .to = edges_[at].from},
         weights_.empty() ? std::nullopt : std::optional(weights_[at]));
}

void GraphBuilder::doubt_weights(const InputError& fault) {
  if (std::exchange(wants_weights_, false)) fault_ = fault;
  weights_ = std::vector<double>();
}

void GraphBuilder::push(Graph::Edge edge, std::optional<double> weight) {
  // Reserving untouched memory is nearly free, but each reallocation touches new pages. So grow in large steps.
  constexpr std::size_t end_of_fast_growth = std::size_t{1} << 24U;
  if (edges_.size() == edges_.capacity() && edges_.size() < end_of_fast_growth)
    edges_.reserve(16 * edges_.size());
  if (weight || !weights_.empty()) {
    weights_.reserve(edges_.capacity());
    weights_.resize(edges_.size(), 1.0);
    weights_.push_back(weight.value_or(1.0));
  }
  edges_.push_back(edge);
}

void GraphBuilder::warn_of_other_attributes() {
  if (!chosen_.empty() && !rank_)
    throw InputError(no_line, fmt::format("--columns: no edge has the attribute {}", excerpt(chosen_)));
  if (!wants_weights_ || rank_ == 0 || alternative_.empty()) return;
  reading_.weight_warnings.push_back(fmt::format(
      "{}, though edges have the attribute {}; choose with --columns 1:2:NAME, or 1:2 for none",
      rank_ ? "the weights are taken from " + excerpt(reading_.weight) : "every weight is taken as 1",
      excerpt(alternative_)));
}

Graph GraphBuilder::finish(NodeNames names) {
  if (edges_.empty()) throw no_edges();
  try {
    reader_.finish();
  } catch (const InputError& fault) {
    doubt_weights(fault);
  }
  warn_of_other_attributes();
  if (weights_.empty()) reading_.weight.clear();
  return {std::move(names), edges_, weights_, options_.directed};
}

InputError no_edges() { return {no_line, "the file has no edges; write one on each line, such as '0 1'"}; }

void check_limit(std::uint64_t count, std::uint64_t limit, const char* things, LineNumber line) {
  if (count <= limit) return;
  throw InputError(line,
                   fmt::format("the graph has more than the limit of {} {}; use a part of it", limit, things));
}

void check_count(std::uint64_t found, std::uint64_t announced, const char* things, LineNumber line) {
  if (found == announced) return;
  throw InputError(line, fmt::format("{} {} are announced, but {} follow; {}", announced, things, found,
                                     found < announced ? "the file may be truncated, so copy it again"
                                                       : "correct that count"));
}

Graph::Node read_index(std::string_view field, Graph::Node nodes, LineNumber line) {
  const std::optional<Graph::Node> index = parse_number<Graph::Node>(field);
  if (index && *index >= 1 && *index <= nodes) return *index - 1;
  throw InputError(line, fmt::format("expected an index from 1 to {}, not {}; correct it or the count of nodes",
                                     nodes, excerpt(field)));
}

Graph::Node read_node_count(std::string_view field, const GraphLimits& limits, LineNumber line) {
  const std::optional<std::uint64_t> count = parse_number<std::uint64_t>(field);
  if (!count)
    throw InputError(
        line, fmt::format("expected the count of nodes, not {}; correct it, or give --format", excerpt(field)));
  check_limit(*count, limits.nodes, "nodes", line);
  return static_cast<Graph::Node>(*count);
}

}  // namespace weft::detail
