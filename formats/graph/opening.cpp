#include "opening.hpp"

#include <array>
#include <utility>

#include "row.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t opening_rows = 1000;
constexpr std::size_t opening_bytes = std::size_t{4} << 20U;

void refuse_other_formats(std::string_view lower, LineNumber line) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> formats{{{"<?xml", "XML"},
                                                                             {"<graphml", "GraphML"},
                                                                             {"<!doctype", "HTML"},
                                                                             {"<html", "HTML"},
                                                                             {"*vertices", "Pajek"},
                                                                             {"graph [", "GML"},
                                                                             {"digraph ", "DOT"},
                                                                             {"{\"", "JSON"}}};
  for (const auto& [start, name] : formats) {
    if (!lower.starts_with(start)) continue;
    throw InputError(
        line, std::string("the file is ") + name + "; export the graph as an edge list or as Matrix Market");
  }
}

// Takes note of a line before the first row. False if it is that row.
bool note_prologue(const Line& line, Opening& opening) {
  const std::string_view text = trimmed(line.text);
  const std::string lower = lower_case(text);
  if (lower.starts_with("%%matrixmarket") || lower.starts_with("%matrixmarket")) {
    opening.banner = {lower, line.number};
  } else if (starts_comment(text)) {
    opening.last_comment = {std::string(text.substr(1)), line.number};
  } else if (lower.starts_with("sep=") || lower.starts_with("\"sep=")) {
    const std::string_view rest = line.text.substr(line.text.find('=') + 1);
    if (rest.empty() || std::string_view(" \t,;|").find(rest.front()) == std::string_view::npos) return false;
    opening.delimiter = rest.front();
  } else {
    refuse_other_formats(lower, line.number);
    return false;
  }
  return true;
}

}  // namespace

Opening read_opening(LineReader& lines, LineNumber skipped) {
  Opening opening;
  std::size_t bytes = 0;
  while (!opening.banner && opening.rows.size() < opening_rows && bytes < opening_bytes) {
    const std::optional<Line> line = lines.next();
    if (!line) break;
    if (line->number <= skipped || line->text.find_first_not_of(" \t,;|") == std::string_view::npos) continue;
    if (opening.rows.empty() ? note_prologue(*line, opening) : starts_comment(trimmed(line->text))) continue;
    opening.rows.push_back({std::string(line->text), line->number});
    bytes += line->text.size();
  }
  return opening;
}

}  // namespace weft::detail
