// An adjacency matrix as a spreadsheet, R or pandas saves it. The first row has the nodes' labels, perhaps
// after a corner cell. Then each node has a row that starts with its label. A cell that is empty, 0 or NA means
// no edge.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "../text/number.hpp"
#include "declared_nodes.hpp"
#include "delimiter.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

bool is_no_edge(std::string_view cell) {
  return cell.empty() || cell == "NA" || cell == "NaN" || cell == "nan" || cell == "-" ||
         (is_numeric(cell) &&
          cell.substr(0, cell.find_first_of("eE")).find_first_not_of("0.,+-") == std::string_view::npos);
}

struct MatrixLabels {
  std::vector<std::string> labels;
  std::map<std::string, Graph::Node, std::less<>> places;
  std::string corner;

  /// The first cell of `below` shows whether the first cell of `row` is a corner cell or a label.
  MatrixLabels(const Row& row, const Row& below) {
    const bool has_corner = row[0].empty() || (below.size() <= row.size() && below[0] != row[0]);
    if (has_corner) corner = row[0];
    const std::size_t first = has_corner ? 1 : 0;
    // If R numbers the rows, it puts a letter before each column number.
    const bool is_lettered = below[0] == "1" && (row[first] == "V1" || row[first] == "X1");
    for (std::size_t column = first; column < row.width(); ++column) {
      const std::string_view label = row[column].substr(is_lettered && !row[column].empty() ? 1 : 0);
      places.emplace(label, labels.size());
      labels.emplace_back(label);
    }
  }

  [[nodiscard]] bool are_valid() const {
    return labels.size() >= 2 && places.size() == labels.size() && !places.contains("");
  }
};

std::optional<MatrixLabels> find_labels(const Opening& opening, char delimiter) {
  if (opening.rows.size() < 2) return std::nullopt;
  Row first(delimiter);
  Row row(delimiter);
  first.split(opening.rows[0].text);
  row.split(opening.rows[1].text);
  MatrixLabels found(first, row);
  const std::size_t size = found.labels.size();
  if (!found.are_valid() || is_numeric(found.corner)) return std::nullopt;
  // This is enough evidence of a matrix. The reader will report any error in later rows.
  if (first[0].empty() && !is_numeric(row[0]) && row[0] == found.labels[0]) return found;
  if (opening.rows.size() > size + 1) return std::nullopt;
  // A small table of numbers is more likely an edge list, unless it is square and has an empty diagonal.
  const bool is_doubtful = size <= 3 && is_numeric(found.labels[0]);
  if (is_doubtful && opening.rows.size() != size + 1) return std::nullopt;
  for (const KeptLine& line : std::span(opening.rows).subspan(1)) {
    row.split(line.text);
    const auto place = found.places.find(row[0]);
    if (place == found.places.end() || row.size() <= size ||
        (is_doubtful && !is_no_edge(row[place->second + 1])))
      return std::nullopt;
    if (!is_no_edge(row[1]) && !is_numeric(row[1])) return std::nullopt;
  }
  return found;
}

bool is_matrix(const GraphText& text, const GraphOptions& options) {
  const Opening opening = opening_of(text);
  return options.header != HasHeader::no && !opening.rows.empty() &&
         find_labels(opening, find_delimiter(opening, options.delimiter));
}

Graph read_matrix(GraphInput& input) {
  const Opening opening = opening_of(input.text);
  if (opening.rows.empty()) throw no_edges();
  const char delimiter = find_delimiter(opening, input.options.delimiter);
  const std::optional<MatrixLabels> labels = find_labels(opening, delimiter);
  input.builder.use_fixed_columns("row", "column", "cell");
  input.builder.use_table(delimiter == ';', "");

  Row row(delimiter);
  const KeptLine& first = opening.rows.front();
  row.split(first.text);
  const std::size_t size = labels ? labels->labels.size() : row.width();
  check_limit(size, input.options.limits.nodes, "nodes", first.number);
  const std::size_t margin = labels ? 1 : 0;
  std::vector<bool> has_row(size);
  std::size_t rows = 0;
  while (const std::optional<Line> line = input.next_row(row)) {
    if (line->number < first.number + margin) continue;
    const auto place = labels && labels->places.contains(row[0]) ? labels->places.find(row[0])->second
                       : labels                                  ? size
                                                                 : rows;
    if (place >= size || has_row[place] || row.size() < size + margin || row.width() > size + margin ||
        row.has_bad_quotes()) {
      throw InputError(
          line->number,
          fmt::format(
              "{} is not a row of this {} by {} matrix; give each node a row, with a cell for each node",
              excerpt(line->text), size, size));
    }
    has_row[place] = true;
    ++rows;
    for (std::size_t column = 0; column < size; ++column) {
      const std::string_view cell = row[margin + column];
      if (is_no_edge(cell)) continue;
      if (!is_numeric(cell))
        throw InputError(line->number,
                         fmt::format("expected a number in the matrix, not {}; correct it", excerpt(cell)));
      input.builder.add({static_cast<Graph::Node>(place), static_cast<Graph::Node>(column)},
                        EdgeDirection::unspecified, cell, line->number);
    }
  }
  check_count(rows, size, "rows", first.number);
  return finish_with_labels(input, NodeNames(static_cast<Graph::Node>(size), 1),
                            labels ? labels->labels : std::vector<std::string>());
}

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::matrix> /*name*/) { return {is_matrix, read_matrix, true}; }

}  // namespace weft::detail
