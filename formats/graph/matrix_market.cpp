// The coordinate form of the Matrix Market exchange format (Boisvert, Pozo and Remington 1996), as an adjacency
// matrix.
#include <fmt/format.h>

#include "../text/number.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

struct MatrixKind {
  std::size_t fields;
  bool symmetric;
};

struct MatrixSize {
  Graph::Node nodes;
  std::uint64_t entries;
  LineNumber line;
};

// Looks for the banner among the comments at the top, and returns it in lower case.
std::optional<KeptLine> find_banner(const GraphText& text) {
  for (const KeptLine& line : text.first_lines()) {
    const std::string lower = lower_case(trimmed(line.text));
    if (lower.starts_with("%%matrixmarket") || lower.starts_with("%matrixmarket"))
      return KeptLine{lower, line.number};
    if (lower.find_first_not_of(" \t,;|") != std::string::npos && !starts_comment(lower)) break;
  }
  return std::nullopt;
}

MatrixKind read_kind(const KeptLine& banner, GraphBuilder& builder) {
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
  const bool is_complex = words[3] == "complex";
  expect(3,
         words[3] == "pattern" || words[3] == "real" || words[3] == "double" || words[3] == "integer" ||
             is_complex,
         "pattern, real, integer or complex");
  const bool is_skew = words[4] == "skew-symmetric";
  expect(4, words[4] == "general" || words[4] == "symmetric" || words[4] == "hermitian" || is_skew,
         "general or a kind of symmetric");
  if (is_complex || is_skew)
    builder.doubt_weights(
        {banner.number, "the values of a complex or skew matrix cannot be weights; give --columns 1:2"});
  return {.fields = words[3] == "pattern" ? 2U : is_complex ? 4U : 3U, .symmetric = words[4] != "general"};
}

MatrixSize read_size(GraphInput& input, Row& row) {
  const GraphLimits& limits = input.options.limits;
  const std::optional<Line> line = input.next_row(row);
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

Graph read_matrix_market(GraphInput& input) {
  const std::optional<KeptLine> banner = find_banner(input.text);
  if (!banner)
    throw InputError(no_line,
                     "expected a first line that starts with %%MatrixMarket; add it, or give another --format");
  input.builder.use_fixed_columns("1", "2", "3");
  const MatrixKind kind = read_kind(*banner, input.builder);
  Row row(' ');
  const MatrixSize size = read_size(input, row);
  while (const std::optional<Line> line = input.next_row(row)) {
    if (input.builder.listed() == size.entries) {
      throw InputError(
          line->number,
          fmt::format("there are more than the {} entries that line {} announces; correct that count",
                      size.entries, size.line));
    }
    if (row.width() != kind.fields || row.has_bad_quotes()) {
      throw InputError(line->number, fmt::format("expected {} fields, not {}; correct the row or the banner",
                                                 kind.fields, excerpt(line->text)));
    }
    const Graph::Edge edge{.from = read_index(row[0], size.nodes, line->number),
                           .to = read_index(row[1], size.nodes, line->number)};
    input.builder.add(edge, kind.symmetric ? EdgeDirection::both : EdgeDirection::unspecified, row[2],
                      line->number);
  }
  check_count(input.builder.listed(), size.entries, "entries", size.line);
  return input.builder.finish(NodeNames(size.nodes, 1));
}

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::matrix_market> /*name*/) {
  return {[](const GraphText& text, const GraphOptions&) { return find_banner(text).has_value(); },
          read_matrix_market};
}

}  // namespace weft::detail
