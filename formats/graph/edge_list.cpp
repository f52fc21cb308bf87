#include "edge_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "doubts.hpp"
#include "edge_buffer.hpp"
#include "layout.hpp"
#include "node_table.hpp"
#include "row.hpp"
#include "weights.hpp"

namespace weft::detail {
namespace {

class EdgeListParser {
 public:
  EdgeListParser(const Layout& layout, const GraphOptions& options)
      : layout_(layout),
        options_(options),
        row_(layout.delimiter, layout.margin),
        weights_(options.decimal, layout.delimiter == ';') {}

  void add(const Line& line) {
    row_.split(line.text);
    if (row_.has_bad_quotes()) {
      throw InputError(
          line.number,
          fmt::format(
              "the quotes in {} do not pair up; close each field on its line, and double a quote inside one",
              excerpt(line.text)));
    }
    if (row_.width() == 0 || repeats_header()) return;
    const bool split_weight = has_split_weight();
    check_width(line, split_weight ? 1 : 0);
    has_name_ = false;
    const std::string_view source = name_in(layout_.columns.source, line);
    const Graph::Edge edge = nodes_.add(source, name_in(layout_.columns.target, line));
    const std::optional<double> weight = weights_.read(weight_field(split_weight), line.number);
    buffer_.add(edge, weight);
    count(edge, weight.has_value(), line.number);
  }

  Graph finish() && {
    if (buffer_.edges.empty()) throw no_edges();
    weights_.finish();
    NodeNames names = std::move(nodes_).finish(buffer_.edges);
    Graph graph(std::move(names), buffer_.edges, buffer_.weights, options_.directed);
    settle_doubts(graph, layout_, tally_, options_);
    return graph;
  }

 private:
  // Files joined end to end have a header at each start.
  [[nodiscard]] bool repeats_header() const {
    const std::vector<std::string>& names = layout_.header.names;
    if (names.size() != row_.width()) return false;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (row_[column] != names[column]) return false;
    }
    return true;
  }

  // Whether the delimiter has cut a weight in the last column at its decimal comma.
  [[nodiscard]] bool has_split_weight() const {
    const Columns& columns = layout_.columns;
    return options_.decimal == Decimal::comma && layout_.delimiter == ',' && columns.weight &&
           *columns.weight > std::max(columns.source, columns.target) &&
           *columns.weight + 1 >= layout_.header.names.size() && row_.width() == *columns.weight + 2 &&
           !row_.quoted(*columns.weight);
  }

  std::string_view weight_field(bool split) {
    if (!layout_.columns.weight) return {};
    const std::size_t column = *layout_.columns.weight;
    if (!split) return row_[column];
    return joined_.assign(row_[column]).append(",").append(row_[column + 1]);
  }

  void check_width(const Line& line, std::size_t joined) const {
    if (row_.size() < layout_.fewest_fields) {
      throw InputError(
          line.number,
          fmt::format("expected {} fields, but {} has {}; complete the row, or give --delimiter or --columns",
                      layout_.fewest_fields, excerpt(line.text), row_.size()));
    }
    if (row_.width() - joined <= layout_.most_fields) return;
    const std::size_t last = row_.width() - 1;
    if (layout_.delimiter == ',' && last == layout_.most_fields && layout_.columns.weight == last - 1 &&
        is_numeric(row_[last - 1]) && is_numeric(row_[last])) {
      throw InputError(
          line.number,
          fmt::format("{} is ambiguous, as it may end in a weight with a decimal comma or in an extra "
                      "column; give --decimal comma or --columns",
                      excerpt(line.text)));
    }
    throw InputError(
        line.number,
        fmt::format("expected at most {} fields, but {} has {}; quote names that hold the delimiter, "
                    "or give --delimiter, --columns or --skip-lines",
                    layout_.most_fields, excerpt(line.text), row_.width()));
  }

  std::string_view name_in(std::size_t column, const Line& line) {
    const std::string_view name = row_[column];
    if (!plain_number(name)) check_name(column, line);
    return name;
  }

  void check_name(std::size_t column, const Line& line) {
    const std::string_view name = row_[column];
    if (name.empty()) {
      throw InputError(
          line.number,
          fmt::format("{} has no node in column {}; complete the row, or give --delimiter or --columns",
                      excerpt(line.text), column + 1));
    }
    if (!row_.quoted(column) && (starts_with_comment_sign(name) ||
                                 (column + 1 == row_.size() && name.find(" # ") != std::string_view::npos))) {
      throw InputError(
          line.number,
          fmt::format("{} is ambiguous, as it may be a name, a comment or an error value; put such names in "
                      "double quotes, and comments on lines of their own",
                      excerpt(name)));
    }
    if (is_digit(name.front()) &&
        std::ranges::all_of(name, [](char letter) { return is_digit(letter) || letter == '.'; })) {
      tally_.respelled_numbers = true;
      return;
    }
    tally_.respelled_numbers = tally_.respelled_numbers || is_digit(name.front());
    if (tally_.first_name.number == no_line) tally_.first_name = {std::string(name), line.number};
    has_name_ = true;
  }

  void count(Graph::Edge edge, bool has_weight, LineNumber line) {
    if (has_name_) ++tally_.named_rows;
    if (tally_.rows++ == 0) {
      tally_.first_line = line;
      tally_.first_source = row_[layout_.columns.source];
      tally_.first_target = row_[layout_.columns.target];
      tally_.first_has_weight =
          has_weight || (layout_.columns.weight && starts_attributes(row_[*layout_.columns.weight]));
    } else if (!tally_.first_recurs) {
      const Graph::Edge first = buffer_.edges.front();
      tally_.first_recurs =
          edge.from == first.from || edge.from == first.to || edge.to == first.from || edge.to == first.to;
    }
    check_limit(tally_.rows, options_.limits.edges, "edges", line);
    check_limit(nodes_.size(), options_.limits.nodes, "nodes", line);
  }

  const Layout& layout_;
  const GraphOptions& options_;
  Row row_;
  WeightReader weights_;
  NodeTable nodes_;
  EdgeBuffer buffer_;
  EdgeTally tally_;
  std::string joined_;
  bool has_name_ = false;  // Of the current row.
};

}  // namespace

Graph read_edge_list(const Opening& opening, LineReader& lines, const GraphOptions& options) {
  if (opening.rows.empty()) throw no_edges();
  const Layout layout = find_layout(opening, options);
  EdgeListParser parser(layout, options);
  for (const KeptLine& line : std::span(opening.rows).subspan(layout.first_edge))
    parser.add({line.text, line.number});
  while (const std::optional<Line> line = lines.next()) parser.add(*line);
  return std::move(parser).finish();
}

}  // namespace weft::detail
