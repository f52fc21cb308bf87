#include "weft/cli/results_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <vector>

#include "weft/cli/units.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t most_table_rows = 100;

// The bytes that continue a character in UTF-8 take no room.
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
  std::string text = to_text(value);
  // It may come from a file, and must not steer the terminal.
  std::ranges::replace_if(text, [](unsigned char letter) { return letter < ' '; }, ' ');
  return text;
}

bool is_table(const Value& value) {
  const auto* rows = std::get_if<List>(&value);
  return rows != nullptr && !rows->empty() && std::ranges::all_of(*rows, [&](const Value& row) {
           const auto* cells = std::get_if<Fields>(&row);
           return cells != nullptr && cells->size() == std::get<Fields>(rows->front()).size();
         });
}

std::string table_text(const Field& table) {
  const List& rows = std::get<List>(table.value);
  const std::size_t shown = std::min(rows.size(), most_table_rows);
  std::vector<std::string> lines(1 + shown);
  const Fields& first = std::get<Fields>(rows.front());
  for (std::size_t column = 0; column < first.size(); ++column) {
    std::vector<std::string> cells{label_text(first[column].key)};
    for (const Value& row : std::span(rows).first(shown))
      cells.push_back(result_text(std::get<Fields>(row)[column].value));
    const std::size_t width = shown_width(std::ranges::max(cells, {}, shown_width));
    const bool is_text = std::holds_alternative<std::string>(first[column].value);
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const std::string padding(width - shown_width(cells[line]), ' ');
      lines[line].append("  ").append(is_text ? cells[line] : padding).append(is_text ? padding : cells[line]);
    }
  }
  std::string text = fmt::format("\n  {}\n", label_text(table.key));
  for (const std::string& line : lines) text += fmt::format("  {}\n", line);
  if (rows.size() > shown)
    text += fmt::format("    and {} more: see --json\n", count_text(rows.size() - shown));
  return text;
}

}  // namespace weft::detail
