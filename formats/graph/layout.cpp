#include "layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <span>

#include "column_guess.hpp"
#include "delimiter.hpp"
#include "node_names.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

// What the rows that are surely edges look like.
struct Shape {
  std::size_t usual_width = 0;
  std::size_t greatest_width = 0;
  std::vector<bool> numeric;  // For each column, whether at least half its values are numbers.
};

bool holds_number(std::string_view cell) { return is_numeric(cell) || starts_attributes(cell); }

Cells cells_of(std::string_view line, const Layout& layout) {
  Row row(layout.delimiter, layout.margin);
  row.split(line);
  Cells cells;
  for (std::size_t index = 0; index < row.width(); ++index) cells.emplace_back(row[index]);
  return cells;
}

std::size_t find_margin(std::span<const KeptLine> body, char delimiter) {
  std::optional<std::size_t> margin;
  Row row(delimiter);
  for (const KeptLine& line : body) {
    row.split(line.text);
    if (row.width() == 0) continue;
    std::size_t empty = 0;
    while (row[empty].empty()) ++empty;
    // If only one field remains, the empty ones are not a margin: a node is missing.
    margin = std::min(margin.value_or(empty), row.width() - empty >= 2 ? empty : 0);
  }
  return margin.value_or(0);
}

// A header that names the empty columns shows that they are part of the table.
std::size_t margin_below_header(const Opening& opening, char delimiter) {
  const std::size_t margin = find_margin(std::span(opening.rows).subspan(opening.body()), delimiter);
  const Layout plain{.delimiter = delimiter};
  for (std::size_t index = opening.body(); margin > 0 && index > 0; --index) {
    const Cells above = cells_of(opening.rows[index - 1].text, plain);
    if (above.empty() || above[0].empty()) continue;
    const Cells below = cells_of(opening.rows[index].text, plain);
    return (above.size() == below.size() || recognise_ends(above)) && !recognise_ends(below) ? 0 : margin;
  }
  return margin;
}

Shape shape_of(std::span<const Cells> body) {
  std::map<std::size_t, std::size_t> widths;
  std::vector<int> numbers;
  std::vector<int> values;
  for (const Cells& cells : body) {
    ++widths[cells.size()];
    values.resize(std::max(values.size(), cells.size()));
    numbers.resize(values.size());
    for (std::size_t column = 0; column < cells.size(); ++column) {
      values[column] += cells[column].empty() ? 0 : 1;
      numbers[column] += holds_number(cells[column]) ? 1 : 0;
    }
  }
  Shape shape;
  shape.usual_width =
      std::ranges::max_element(widths, {}, [](const auto& entry) { return entry.second; })->first;
  shape.greatest_width = values.size();
  for (std::size_t column = 0; column < values.size(); ++column) {
    shape.numeric.push_back(numbers[column] > 0 && 2 * numbers[column] >= values[column]);
  }
  return shape;
}

// If the delimiter is a space, a title sentence may contain "from" and "to" without being a header.
bool is_usual_header(const Cells& cells, const Shape& shape, char delimiter) {
  return (delimiter != ' ' || cells.size() <= std::max<std::size_t>(shape.greatest_width, 3)) &&
         std::ranges::none_of(cells, holds_number) && recognise_ends(cells);
}

// pandas writes an empty header cell for its index, and numbers for columns that have no names.
bool numbers_its_columns(const Cells& cells) {
  for (std::size_t column = 1; column < cells.size(); ++column) {
    if (plain_number(cells[column]) != column - 1) return false;
  }
  return cells.size() >= 3 && cells[0].empty();
}

// Whether the row cannot be an edge like the others, and so is a title or a header.
bool is_heading(const Cells& cells, const Shape& shape) {
  if (cells.empty() || numbers_its_columns(cells)) return true;
  // pandas writes "0" and "1" above columns that have no names.
  if (cells.size() >= 2 && shape.numeric.size() >= 2 && cells[0] == "0" && cells[1] == "1" &&
      !shape.numeric[0] && !shape.numeric[1])
    return true;
  if (holds_number(cells[0]) || std::ranges::any_of(cells, starts_error_value)) return false;
  if (cells.size() < 2) return true;
  bool text_for_number = false;
  bool number_for_number = false;
  for (std::size_t column = 0; column < std::min(cells.size(), shape.numeric.size()); ++column) {
    if (!shape.numeric[column] || cells[column].empty()) continue;
    (holds_number(cells[column]) ? number_for_number : text_for_number) = true;
  }
  const bool too_wide = cells.size() > std::max<std::size_t>(shape.greatest_width, 3);
  const bool text_for_weight =
      cells.size() == 3 && !holds_number(cells[2]) && (shape.greatest_width < 3 || shape.numeric[2]);
  return too_wide || text_for_weight || (text_for_number && !number_for_number);
}

// Sets `first_edge`, and returns which row is the header.
std::optional<std::size_t> find_header(std::span<const Cells> rows, const Shape& shape, HasHeader given,
                                       Layout& layout) {
  const std::size_t searched = std::min(rows.size(), longest_preamble);
  for (std::size_t index = 0; index < searched; ++index) {
    const Cells& cells = rows[index];
    if (cells.size() >= 2 && holds_number(cells[0]) && holds_number(cells[1])) break;
    if (!is_usual_header(cells, shape, layout.delimiter)) continue;
    layout.first_edge = index + 1;
    return index;
  }
  std::size_t& first = layout.first_edge;
  while (first + 1 < searched && is_heading(rows[first], shape)) ++first;
  if (first > 0 && rows[first - 1].size() >= std::max<std::size_t>(shape.usual_width, 2) &&
      (rows[first - 1].size() <= shape.greatest_width || layout.delimiter != ' ')) {
    return first - 1;
  }
  if (given == HasHeader::yes) return first++;
  return std::nullopt;
}

// R writes a name at the start of each row, but no header cell for that column.
bool has_row_names(std::span<const Cells> rows, const Opening& opening, const Shape& shape,
                   const Layout& layout) {
  const std::size_t first = layout.first_edge;
  if (first == 0 || first >= rows.size() || shape.usual_width < 3 ||
      rows[first - 1].size() + 1 != shape.usual_width)
    return false;
  const std::span<const Cells> edges = rows.subspan(first);
  std::set<std::uint64_t> numbers;
  for (const Cells& cells : edges) {
    const std::optional<std::uint64_t> number = cells.empty() ? std::nullopt : plain_number(cells[0]);
    if (!number || !numbers.insert(*number).second) return false;
  }
  const auto is_quoted = [&](std::size_t row) { return trimmed(opening.rows[row].text).starts_with('"'); };
  if (is_quoted(first - 1) && is_quoted(first)) return true;
  return *numbers.begin() == 1 && *numbers.rbegin() == edges.size() &&
         (!shape.numeric[2] || overlap(edges, 1, 2) > overlap(edges, 0, 1));
}

// Skips a first row of the form "NODES EDGES" or "NODES NODES EDGES", if its width differs from that of the
// edges.
void skip_counts(std::span<const Cells> rows, const Opening& opening, Layout& layout) {
  if (layout.first_edge + 2 >= rows.size()) return;
  const Cells& first = rows[layout.first_edge];
  const std::span<const Cells> edges = rows.subspan(layout.first_edge + 1);
  if (first.size() != 2 && (first.size() != 3 || first[0] != first[1])) return;
  const std::optional<std::uint64_t> nodes = plain_number(first.front());
  const std::optional<std::uint64_t> count = plain_number(first.back());
  if (!nodes || !count || (opening.is_whole ? *count != edges.size() : *count < edges.size())) return;
  const auto fits = [&](const Cells& cells) {
    return cells.size() >= 2 && cells.size() != first.size() &&
           plain_number(cells[0]).value_or(*nodes + 1) <= *nodes &&
           plain_number(cells[1]).value_or(*nodes + 1) <= *nodes;
  };
  if (!std::ranges::all_of(edges, fits)) return;
  const KeptLine& row = opening.rows[layout.first_edge++];
  layout.counts = {row, *count};
  layout.warnings.push_back(
      fmt::format("line {0} is taken to be the counts of nodes and edges; give --skip-lines {0} if that is "
                  "right, or --header no and any --columns",
                  row.number));
}

void use_chosen_columns(std::span<const Cells> edges, const Shape& shape, std::string list, Layout& layout) {
  const Cells& names = layout.header.names;
  const bool has_attributes = std::ranges::any_of(
      edges, [](const Cells& cells) { return cells.size() == 3 && starts_attributes(cells[2]); });
  if (has_attributes && names.empty() && list.starts_with("1:2:") && !plain_number(list.substr(4))) {
    layout.attribute = list.substr(4);
    list = "1:2:3";
  }
  layout.columns = chosen_columns(list, layout.header, std::max(names.size(), shape.greatest_width));
  // If the delimiter is a comma, an extra field may be the decimals of a weight.
  layout.most_fields =
      layout.delimiter == ',' && !names.empty() ? names.size() : std::numeric_limits<std::size_t>::max();
}

void use_guess(const ColumnGuess& guess, const Shape& shape, Layout& layout) {
  if (!guess.doubt.empty()) layout.warnings.push_back(guess.doubt);
  if (!guess.weight_doubt.empty()) layout.weight_warnings.push_back(guess.weight_doubt);
  if (!guess.columns) return;
  layout.columns = *guess.columns;
  layout.fewest_fields = guess.columns->target + 1;
  layout.most_fields = std::max<std::size_t>(shape.usual_width, 3);
}

void find_columns(std::span<const Cells> edges, const Shape& shape, Layout& layout) {
  const Cells& names = layout.header.names;
  std::optional<Columns> ends = recognise_ends(names);
  const bool is_unusual = !ends;
  if (!ends && names.size() == shape.usual_width) ends = hinted_ends(names);
  // "t" may also be the tail of an arc.
  if (is_unusual && ends && lower_case(names[0]) == "t" &&
      overlap(edges, 0, 1) > 2 * overlap(edges, 1, 2) + 0.25)
    ends.reset();
  if (is_unusual && ends && ends->source == 1 && !is_time_name(names[0]) && !is_label_name(names[0]))
    layout.warnings.emplace_back(
        "column 1 is assumed not to hold nodes; give --columns 2:3 if that is right, or others such as "
        "--columns "
        "1:2");
  // Unknown words separated by spaces might be a title, so they are not used to choose the columns.
  if (!ends && (names.empty() || (!names[0].empty() && (layout.delimiter == ' ' || holds_number(names[0])))))
    return use_guess(guess_columns(edges), shape, layout);
  if (!ends) {
    ends = ends_by_position(layout.header);
    const ColumnGuess guess = ends->source == 0 && ends->target == 1 ? guess_columns(edges) : ColumnGuess{};
    if (guess.columns && guess.columns->target > 1) return use_guess(guess, shape, layout);
    if (!guess.columns && !guess.doubt.empty()) layout.warnings.push_back(guess.doubt);
  }
  layout.columns = *ends;
  std::vector<bool> numeric = shape.numeric;
  // If the source and the target were only guessed, an earlier column is a weight only if it is named like one.
  if (is_unusual) std::fill_n(numeric.begin(), std::min(ends->source, numeric.size()), false);
  try {
    layout.columns.weight = weight_column(layout.header, *ends, numeric);
  } catch (const InputError& fault) {
    layout.weight_fault = fault;
  }
  layout.most_fields = names.size();
  layout.fewest_fields = names.size() - (layout.columns.weight == names.size() - 1 ? 1 : 0);
}

}  // namespace

Layout find_layout(const Opening& opening, const GraphOptions& options) {
  Layout layout{.delimiter = find_delimiter(opening, options.delimiter)};
  layout.margin = margin_below_header(opening, layout.delimiter);
  std::vector<Cells> rows;
  rows.reserve(opening.rows.size());
  for (const KeptLine& line : opening.rows) rows.push_back(cells_of(line.text, layout));
  const Shape shape = shape_of(std::span(rows).subspan(opening.body()));

  if (options.header != HasHeader::no) {
    std::optional<std::size_t> header = find_header(rows, shape, options.header, layout);
    if (has_row_names(rows, opening, shape, layout)) {
      header = layout.first_edge - 1;
      rows[*header].insert(rows[*header].begin(), "");
    }
    if (header) {
      layout.header = {rows[*header], opening.rows[*header].number};
    } else if (Cells comment = cells_of(opening.last_comment.text, layout);
               comment.size() == shape.usual_width && is_usual_header(comment, shape, layout.delimiter)) {
      layout.header = {std::move(comment), opening.last_comment.number};
    }
    const Cells& names = layout.header.names;
    const bool certain =
        options.header == HasHeader::yes || (names.size() > 2 && std::ranges::any_of(names, is_weight_name));
    for (std::size_t index = 0; index < layout.first_edge; ++index) {
      if (index != header || !certain) layout.presumed_headings.push_back(opening.rows[index]);
    }
    if (names.empty()) skip_counts(rows, opening, layout);
  }
  const std::span<const Cells> edges = std::span(rows).subspan(layout.first_edge);
  options.columns.empty() ? find_columns(edges, shape, layout)
                          : use_chosen_columns(edges, shape, options.columns, layout);
  return layout;
}

}  // namespace weft::detail
