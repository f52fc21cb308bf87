#include "results_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "../../base/text.hpp"
#include "units.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_table_rows = 100;

// UTF-8 continuation bytes take no width.
std::size_t shown_width(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

}  // namespace

std::string label_text(std::string key) {
  std::ranges::replace(key, '_', ' ');
  return key;
}

std::string result_text(const Value& value) {
  if (std::holds_alternative<std::monostate>(value)) return "-";
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return count_text(*count);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{:.6g}", *real);
  if (const auto* figures = std::get_if<Fields>(&value)) {
    std::string text;
    for (const Field& each : *figures)
      text += fmt::format("{}{} {}", text.empty() ? "" : ", ", label_text(each.key), result_text(each.value));
    return text;
  }
  return printable(to_text(value));
}

bool is_table(const Value& value) {
  const auto* rows = std::get_if<List>(&value);
  return rows != nullptr && !rows->empty() && std::ranges::all_of(*rows, [&](const Value& row) {
           const auto* cells = std::get_if<Fields>(&row);
           return cells != nullptr && cells->size() == std::get<Fields>(rows->front()).size();
         });
}

std::string aligned_text(const std::vector<std::vector<std::string>>& rows, const std::vector<bool>& is_left,
                         std::string_view indent) {
  std::vector<std::size_t> widths(is_left.size());
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column)
      widths[column] = std::max(widths[column], shown_width(row[column]));
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      const std::string padding(widths[column] - shown_width(row[column]), ' ');
      text.append(column == 0 ? indent : "  ")
          .append(is_left[column] ? row[column] + padding : padding + row[column]);
    }
    text += '\n';
  }
  return text;
}

std::string terminal_table(std::vector<std::vector<std::string>> rows, std::size_t text_columns) {
  for (std::vector<std::string>& row : rows) {
    for (std::string& cell : row) cell = printable(cell);
  }
  std::vector<bool> is_left(text_columns, true);
  is_left.resize(rows.front().size());
  return aligned_text(rows, is_left, "");
}

std::string table_text(const Field& table) {
  const List& rows = std::get<List>(table.value);
  const std::size_t shown = std::min(rows.size(), most_table_rows);
  std::vector<std::vector<std::string>> cells(1);
  std::vector<bool> is_text;
  // A heading without its first word. It is omitted from the next heading if it is the same there.
  std::string_view subject;
  for (const Field& column : std::get<Fields>(rows.front())) {
    const std::size_t gap = std::min(column.key.find('_'), column.key.size());
    const std::string_view before = std::exchange(subject, std::string_view(column.key).substr(gap));
    cells.front().push_back(label_text(subject == before ? column.key.substr(0, gap) : column.key));
    is_text.push_back(std::holds_alternative<std::string>(column.value));
  }
  for (const Value& row : std::span(rows).first(shown)) {
    cells.emplace_back();
    for (const Field& cell : std::get<Fields>(row)) cells.back().push_back(result_text(cell.value));
  }
  std::string text = fmt::format("\n  {}\n{}", label_text(table.key), aligned_text(cells, is_text, "    "));
  if (rows.size() > shown)
    text += fmt::format("    and {} more: see --json\n", count_text(rows.size() - shown));
  return text;
}

}  // namespace weft::detail
