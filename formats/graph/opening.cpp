#include "opening.hpp"

#include "row.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t opening_rows = 1000;

// Records a comment or a `sep=` line that precedes the first row. Returns false if the line is neither.
bool note_prologue(const KeptLine& line, Opening& opening) {
  const std::string_view text = trimmed(line.text);
  const std::string lower = lower_case(text);
  if (starts_comment(text)) {
    opening.last_comment = {std::string(text.substr(1)), line.number};
  } else if (lower.starts_with("sep=") || lower.starts_with("\"sep=")) {
    const std::string_view rest = std::string_view(line.text).substr(line.text.find('=') + 1);
    if (rest.empty() || std::string_view(" \t,;|").find(rest.front()) == std::string_view::npos) return false;
    opening.delimiter = rest.front();
  } else {
    return false;
  }
  return true;
}

}  // namespace

Opening opening_of(const GraphText& text) {
  Opening opening;
  for (const KeptLine& line : text.first_lines()) {
    if (line.text.find_first_not_of(" \t,;|") == std::string_view::npos) continue;
    if (opening.rows.empty() ? note_prologue(line, opening) : starts_comment(trimmed(line.text))) continue;
    opening.rows.push_back(line);
    if (opening.rows.size() == opening_rows) break;
  }
  opening.is_whole = text.has_only_those() && opening.rows.size() < opening_rows;
  return opening;
}

}  // namespace weft::detail
