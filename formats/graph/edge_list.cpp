// A table with an edge in each row. This is the default for a file that matches no other format.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "doubts.hpp"
#include "layout.hpp"
#include "node_table.hpp"
#include "reader.hpp"

namespace weft::detail {
namespace {

class EdgeListParser {
 public:
  EdgeListParser(const Layout& layout, GraphInput& input)
      : layout_(layout),
        options_(input.options),
        builder_(input.builder),
        row_(layout.delimiter, layout.margin) {}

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
    const std::string_view target = name_in(layout_.columns.target, line);
    const std::string_view weight = weight_field(split_weight);
    if (starts_attributes(weight) && weight.ends_with('}')) {
      builder_.add({}, EdgeDirection::unspecified, python_attributes(weight), line.number);
    } else {
      builder_.add({}, EdgeDirection::unspecified, weight, line.number);
    }
    nodes_.add_soon(source, target, builder_.edges());
    count(source, target, !weight.empty(), line.number);
  }

  Graph finish() && {
    nodes_.catch_up(builder_.edges());
    check_limit(nodes_.size(), options_.limits.nodes, "nodes", no_line);
    Graph graph = builder_.finish(std::move(nodes_).finish({builder_.edges()}));
    check_doubts(graph, layout_, tally_, options_);
    return graph;
  }

 private:
  // Concatenated files repeat the header.
  [[nodiscard]] bool repeats_header() const {
    const std::vector<std::string>& names = layout_.header.names;
    if (names.size() != row_.width()) return false;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (row_[column] != names[column]) return false;
    }
    return true;
  }

  // Whether a weight in the last column has been split at its decimal comma, because the delimiter is a comma
  // too.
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
      const InputError doubt(
          line.number,
          fmt::format("{} is ambiguous, as it may end in a weight with a decimal comma or in an extra "
                      "column; give --decimal comma or --columns",
                      excerpt(line.text)));
      // Without a header, an extra column makes the meaning of the other columns uncertain too.
      if (layout_.header.names.empty()) throw InputError(doubt);
      return builder_.doubt_weights(doubt);
    }
    throw InputError(
        line.number,
        fmt::format("expected at most {} fields, but {} has {}; quote names that hold the delimiter, "
                    "or give --delimiter, --columns, --skip-lines or --format",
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

  void count(std::string_view source, std::string_view target, bool has_weight, LineNumber line) {
    if (has_name_) ++tally_.named_rows;
    if (tally_.rows++ == 0) {
      tally_.first_line = line;
      tally_.first_source = source;
      tally_.first_target = target;
      tally_.first_has_number = has_weight || (layout_.columns.source > 0 && is_numeric(row_[0]));
    } else if (!tally_.first_recurs) {
      tally_.first_recurs = source == tally_.first_source || source == tally_.first_target ||
                            target == tally_.first_source || target == tally_.first_target;
    }
    check_limit(nodes_.size(), options_.limits.nodes, "nodes", line);
  }

  const Layout& layout_;
  const GraphOptions& options_;
  GraphBuilder& builder_;
  Row row_;
  NodeTable nodes_;
  EdgeTally tally_;
  std::string joined_;
  bool has_name_ = false;  // Whether the current row has a node that is not a number.
};

void refuse_other_formats(const KeptLine& line) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> formats{
      {{"<?xml", "XML, but neither GraphML nor GEXF"},
       {"<!doctype", "HTML"},
       {"<html", "HTML"},
       {"digraph ", "DOT"},
       {"strict graph", "DOT"},
       {"{\"", "JSON"},
       {"dl n=", "UCINET's DL"},
       {"nodedef>", "GDF"}}};
  const std::string lower = lower_case(trimmed(line.text));
  for (const auto& [start, name] : formats) {
    if (lower.starts_with(start))
      throw InputError(line.number,
                       fmt::format("the file is {}; export the graph as an edge list or as GraphML", name));
  }
}

void describe_layout(const Layout& layout, GraphInput& input) {
  const auto name_of = [&](std::size_t column) {
    const std::vector<std::string>& names = layout.header.names;
    const bool is_named = column < names.size() && !names[column].empty() && !is_numeric(names[column]);
    return is_named ? names[column] : std::to_string(column + 1);
  };
  GraphReading& reading = input.reading;
  reading.source = name_of(layout.columns.source);
  reading.target = name_of(layout.columns.target);
  if (layout.columns.weight) reading.weight = name_of(*layout.columns.weight);
  reading.warnings = layout.warnings;
  reading.weight_warnings = layout.weight_warnings;
  input.builder.use_table(layout.delimiter == ';', layout.attribute);
  if (layout.weight_fault) input.builder.doubt_weights(*layout.weight_fault);
}

Graph read_edge_list(GraphInput& input) {
  const Opening opening = opening_of(input.text);
  if (opening.rows.empty()) throw no_edges();
  if (input.options.format == GraphFormat::automatic) refuse_other_formats(opening.rows.front());
  const Layout layout = find_layout(opening, input.options);
  describe_layout(layout, input);
  EdgeListParser parser(layout, input);
  for (const KeptLine& line : std::span(opening.rows).subspan(layout.first_edge))
    parser.add({line.text, line.number});
  while (const std::optional<Line> line = input.text.next()) {
    if (line->number > opening.rows.back().number) parser.add(*line);
  }
  return std::move(parser).finish();
}

}  // namespace

GraphReader reader_of(Enumerator<GraphFormat::edge_list> /*name*/) {
  return {[](const GraphText&, const GraphOptions&) { return false; }, read_edge_list};
}

}  // namespace weft::detail
