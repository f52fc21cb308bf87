#include "layout.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <span>

#include "delimiter.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

using Cells = std::vector<std::string>;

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
    // Fewer than two fields are no table: a node is missing.
    margin = std::min(margin.value_or(empty), row.width() - empty >= 2 ? empty : 0);
  }
  return margin.value_or(0);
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

// Between spaces, a sentence may hold "from" and "to" without being a header.
bool is_usual_header(const Cells& cells, const Shape& shape, char delimiter) {
  return (delimiter != ' ' || cells.size() <= std::max<std::size_t>(shape.greatest_width, 3)) &&
         std::ranges::none_of(cells, holds_number) && recognise_ends(cells);
}

// Whether the row cannot be an edge like the others, and so is a title or a header.
bool is_heading(const Cells& cells, const Shape& shape) {
  if (cells.empty()) return true;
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

void find_columns(const Shape& shape, const GraphOptions& options, Layout& layout) {
  const Cells& names = layout.header.names;
  if (!options.columns.empty()) {
    layout.columns =
        chosen_columns(options.columns, layout.header, std::max(names.size(), shape.greatest_width));
    // Between commas, a field too many may be a weight's decimals.
    layout.most_fields =
        layout.delimiter == ',' && !names.empty() ? names.size() : std::numeric_limits<std::size_t>::max();
    return;
  }
  // Unusual words between spaces may as well be a title, so they decide nothing.
  if (names.empty() || ((layout.delimiter == ' ' || holds_number(names[0])) && !recognise_ends(names))) return;
  layout.columns = columns_of(layout.header, shape.numeric);
  layout.most_fields = names.size();
  layout.fewest_fields = names.size() - (layout.columns.weight == names.size() - 1 ? 1 : 0);
}

}  // namespace

Layout find_layout(const Opening& opening, const GraphOptions& options) {
  Layout layout{.delimiter = find_delimiter(opening, options.delimiter)};
  layout.margin = find_margin(std::span(opening.rows).subspan(opening.body()), layout.delimiter);
  std::vector<Cells> rows;
  rows.reserve(opening.rows.size());
  for (const KeptLine& line : opening.rows) rows.push_back(cells_of(line.text, layout));
  const Shape shape = shape_of(std::span(rows).subspan(opening.body()));

  if (options.header != HasHeader::no) {
    const std::optional<std::size_t> header = find_header(rows, shape, options.header, layout);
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
  }
  find_columns(shape, options, layout);
  return layout;
}

}  // namespace weft::detail
