#include "matrix_market.hpp"

#include <fmt/format.h>

#include "../text/number.hpp"
#include "edge_buffer.hpp"
#include "row.hpp"
#include "weights.hpp"

namespace weft::detail {
namespace {

struct MatrixKind {
  bool has_values;
  bool symmetric;
};

struct MatrixSize {
  Graph::Node nodes;
  std::uint64_t entries;
  LineNumber line;
};

MatrixKind read_kind(const KeptLine& banner) {
  Row words(' ');
  words.split(std::string_view(banner.text).substr(banner.text.find_first_not_of('%')));
  const auto expect = [&](std::size_t index, bool allowed, std::string_view expected) {
    if (allowed) return;
    throw InputError(
        banner.number,
        fmt::format("expected {} in the Matrix Market banner, not {}; export the graph in that form", expected,
                    excerpt(words[index])));
  };
  expect(1, words[1] == "matrix", "matrix");
  expect(2, words[2] == "coordinate", "coordinate");
  expect(3, words[3] == "pattern" || words[3] == "real" || words[3] == "double" || words[3] == "integer",
         "pattern, real or integer");
  expect(4, words[4] == "general" || words[4] == "symmetric", "general or symmetric");
  return {.has_values = words[3] != "pattern", .symmetric = words[4] == "symmetric"};
}

// Splits the next line that is not blank or a comment.
std::optional<Line> next_entry(LineReader& lines, Row& row) {
  while (const std::optional<Line> line = lines.next()) {
    row.split(line->text);
    if (row.width() > 0) return line;
  }
  return std::nullopt;
}

MatrixSize read_size(LineReader& lines, Row& row, const GraphLimits& limits) {
  const std::optional<Line> line = next_entry(lines, row);
  if (!line) throw no_edges();
  const auto rows = parse_number<std::uint64_t>(row[0]);
  const auto columns = parse_number<std::uint64_t>(row[1]);
  const auto entries = parse_number<std::uint64_t>(row[2]);
  if (!rows || !columns || !entries || row.width() != 3) {
    throw InputError(line->number,
                     fmt::format("expected the counts of rows, columns and entries, not {}; add that line",
                                 excerpt(line->text)));
  }
  if (*rows != *columns) {
    throw InputError(line->number,
                     fmt::format("the matrix is {} by {}; a graph needs a square one", *rows, *columns));
  }
  check_limit(*rows, limits.nodes, "nodes", line->number);
  check_limit(*entries, limits.edges, "edges", line->number);
  if (*entries == 0) throw no_edges();
  return {.nodes = static_cast<Graph::Node>(*rows), .entries = *entries, .line = line->number};
}

Graph::Node read_index(std::string_view field, Graph::Node nodes, LineNumber line) {
  const std::optional<Graph::Node> index = parse_number<Graph::Node>(field);
  if (index && *index >= 1 && *index <= nodes) return *index - 1;
  throw InputError(line, fmt::format("expected an index from 1 to {}, not {}; correct it or the matrix's size",
                                     nodes, excerpt(field)));
}

}  // namespace

Graph read_matrix_market(const KeptLine& banner, LineReader& lines, const GraphOptions& options) {
  const MatrixKind kind = read_kind(banner);
  Row row(' ');
  const MatrixSize size = read_size(lines, row, options.limits);
  const std::size_t fields = kind.has_values ? 3 : 2;
  // As in an edge list, two columns mean that the values are not wanted.
  const bool weighted = kind.has_values && options.columns != "1:2";
  if (!options.columns.empty() && options.columns != "1:2" && options.columns != "1:2:3") {
    throw InputError(
        banner.number,
        "a matrix has fixed columns; leave --columns out, or give --columns 1:2 to ignore its values");
  }
  WeightReader weights(options.decimal, false);
  EdgeBuffer buffer;
  std::uint64_t entries = 0;
  while (const std::optional<Line> line = next_entry(lines, row)) {
    if (++entries > size.entries) {
      throw InputError(
          line->number,
          fmt::format("there are more than the {} entries that line {} announces; correct that count",
                      size.entries, size.line));
    }
    if (row.width() != fields || row.has_bad_quotes()) {
      throw InputError(line->number, fmt::format("expected {} fields, not {}; correct the row or the banner",
                                                 fields, excerpt(line->text)));
    }
    const Graph::Edge edge{.from = read_index(row[0], size.nodes, line->number),
                           .to = read_index(row[1], size.nodes, line->number)};
    const std::optional<double> weight = weighted ? weights.read(row[2], line->number) : std::nullopt;
    buffer.add(edge, weight);
    if (kind.symmetric && options.directed) buffer.add({.from = edge.to, .to = edge.from}, weight);
  }
  if (entries < size.entries) {
    throw InputError(
        size.line,
        fmt::format("{} entries are announced but only {} follow; the file may be truncated, so copy it again",
                    size.entries, entries));
  }
  weights.finish();
  return {NodeNames(size.nodes, 1), buffer.edges, buffer.weights, options.directed};
}

}  // namespace weft::detail
