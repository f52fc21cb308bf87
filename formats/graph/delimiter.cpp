#include "delimiter.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "columns.hpp"
#include "row.hpp"

namespace weft::detail {
namespace {

// Attributes and a trailing comment may contain any punctuation, so they say nothing about the delimiter.
std::string_view without_remarks(std::string_view line) {
  for (std::size_t at = 1; at + 1 < line.size(); ++at) {
    if (starts_attributes(line.substr(at))) return line.substr(0, at);
    if (!is_blank(line[at]) || !starts_comment(line.substr(at + 1))) continue;
    const bool in_a_name = at + 2 < line.size() && is_digit(line[at + 2]);
    if (!in_a_name) return line.substr(0, at);
  }
  return line;
}

bool only_inside_quotes(char delimiter, std::string_view line) {
  bool inside = false;
  for (const char letter : line) {
    if (letter == '"') inside = !inside;
    if (letter == delimiter && !inside) return false;
  }
  return !inside;
}

// Whether the row is really separated by blanks, and only happens to contain the delimiter that produced
// `cells`.
bool blanks_fit_better(char delimiter, const Row& cells, const Row& words) {
  if (words.has_bad_quotes() || words.width() < 2 || words.width() > 3) return false;
  if (delimiter == '\t') {
    const bool aligned = !cells[0].empty() && cells[1].empty();
    // "1 2<tab>0.5"
    const bool only_before_weight = cells.width() == 2 && words.width() == 3 && cells[1] == words[2] &&
                                    is_numeric(words[2]) &&
                                    ((is_numeric(words[0]) && is_numeric(words[1])) ||
                                     words[2].find_first_of(".,") != std::string_view::npos);
    return aligned || only_before_weight;
  }
  // "1 2 0,5"
  const auto holds_comma = [&](std::size_t index) { return words[index].find(',') != std::string_view::npos; };
  return delimiter == ',' && !holds_comma(0) && !holds_comma(1) && is_numeric(words[2]);
}

std::size_t rows_split_by(char delimiter, std::span<const KeptLine> rows) {
  Row cells(delimiter);
  Row words(' ');
  return static_cast<std::size_t>(std::ranges::count_if(rows, [&](const KeptLine& line) {
    const std::string_view text = without_remarks(line.text);
    if (delimiter != ' ' && only_inside_quotes(delimiter, text)) return false;
    cells.split(text);
    words.split(text);
    return cells.width() >= 2 && !cells.has_bad_quotes() && !blanks_fit_better(delimiter, cells, words);
  }));
}

// A file that was typed by hand may have a tab on one line and a space on the next.
bool mixes_blanks(std::span<const KeptLine> rows) {
  bool tabs = false;
  bool spaces = false;
  for (const KeptLine& line : rows) {
    const std::string_view text = trimmed(without_remarks(line.text));
    const bool has_space = text.find(' ') != std::string_view::npos;
    const bool has_tab = text.find('\t') != std::string_view::npos;
    if (has_tab && has_space) return false;
    spaces = spaces || (has_space && (tabs || is_digit(text.front())));
    tabs = tabs || has_tab;
  }
  return spaces;
}

// A header such as "weight from to" shows that any commas in later rows are decimal commas.
bool is_header_between_spaces(const KeptLine& line) {
  Row words(' ');
  words.split(line.text);
  const std::vector<std::string> names{std::string(words[0]), std::string(words[1]), std::string(words[2])};
  return words.width() == 3 && recognise_ends(names) && std::ranges::any_of(names, is_weight_name);
}

}  // namespace

char find_delimiter(const Opening& opening, Delimiter given) {
  if (given != Delimiter::automatic) return std::string_view(" \t,;|")[static_cast<std::size_t>(given) - 1];
  if (opening.delimiter) return *opening.delimiter;
  const std::span<const KeptLine> all(opening.rows);
  const std::span<const KeptLine> body = all.subspan(opening.body());
  // The later attempts are for a short file with a bad row. Finding its delimiter lets the error point at that
  // row.
  for (const auto& [rows, least] : {std::pair(body, body.size() / 2 + 1), std::pair(all, all.size() / 2 + 1),
                                    std::pair(all, std::size_t{1})}) {
    for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
      if (rows_split_by(delimiter, rows) < least) continue;
      if (delimiter == ',' && std::ranges::any_of(all.first(opening.body()), is_header_between_spaces))
        return ' ';
      return delimiter == '\t' && mixes_blanks(all) ? ' ' : delimiter;
    }
  }
  return ' ';
}

}  // namespace weft::detail
