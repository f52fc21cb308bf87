#include "row.hpp"

#include <algorithm>
#include <array>

namespace weft::detail {
namespace {

constexpr std::string_view no_break_space = "\xC2\xA0";

// A lone % after a number is a percent sign, not a comment.
bool starts_trailing_comment(std::string_view text) { return starts_comment(text) && trimmed(text) != "%"; }

}  // namespace

bool starts_error_value(std::string_view text) {
  constexpr std::array errors{"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"};
  return std::ranges::any_of(errors, [&](const char* error) { return text.starts_with(error); });
}

bool starts_comment(std::string_view text) {
  return starts_with_comment_sign(text) && !starts_error_value(text);
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

bool is_numeric(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.starts_with('.') || text.starts_with(',')) text.remove_prefix(1);
  if (text == "nan" || text == "NaN" || text == "inf") return true;
  return !text.empty() && is_digit(text.front()) &&
         text.find_first_not_of("0123456789.,'eE+- \xC2\xA0\xE2\x80\xAF") == std::string_view::npos;
}

bool starts_attributes(std::string_view text) {
  return text.starts_with("{}") || text.starts_with("{'") || text.starts_with("{\"");
}

void Row::split(std::string_view line) {
  cells_.clear();
  unquoted_.clear();
  // Fields point into `unquoted_`, so it must not be reallocated as it grows.
  if (unquoted_.capacity() < line.size()) unquoted_.reserve(line.size());
  width_ = 0;
  bad_quotes_ = false;
  if (starts_comment(trimmed(line))) return;
  for (std::size_t margin = margin_;;) {
    skip_padding(line);
    if (delimiter_ == ' ' && (line.empty() || at_comment(line))) break;
    const bool in_quotes = line.starts_with('"');
    const std::string_view text = in_quotes ? take_quoted(line) : take_bare(line);
    if (margin > 0 && text.empty() && cells_.empty()) {
      --margin;
    } else {
      cells_.emplace_back().text = text;
      cells_.back().quoted = in_quotes;
    }
    if (!text.empty()) width_ = cells_.size();
    if (line.empty()) break;
    line.remove_prefix(1);
  }
  // A spreadsheet quotes a comment that holds the delimiter.
  if (width_ == 1 && !bad_quotes_ && starts_comment(cells_[0].text)) width_ = 0;
}

void Row::skip_padding(std::string_view& rest) const {
  while (!rest.empty() && (rest.front() == ' ' || (rest.front() == '\t' && delimiter_ != '\t')))
    rest.remove_prefix(1);
}

bool Row::at_comment(std::string_view rest) const {
  return cells_.size() >= 2 && starts_trailing_comment(rest);
}

// Leaves `rest` empty or at a delimiter, as `take_bare` does.
std::string_view Row::take_quoted(std::string_view& rest) {
  const std::size_t begin = unquoted_.size();
  for (rest.remove_prefix(1);; unquoted_ += '"') {
    const std::size_t quote = rest.find('"');
    unquoted_ += rest.substr(0, quote);
    bad_quotes_ = quote == std::string_view::npos;
    rest.remove_prefix(bad_quotes_ ? rest.size() : quote + 1);
    if (!rest.starts_with('"')) break;
    rest.remove_prefix(1);
  }
  if (delimiter_ != ' ') skip_padding(rest);
  if (!rest.empty() && !(delimiter_ == ' ' ? is_blank(rest.front()) : rest.front() == delimiter_)) {
    bad_quotes_ = !starts_trailing_comment(rest);
    rest = {};
  }
  return std::string_view(unquoted_).substr(begin);
}

std::string_view Row::take_bare(std::string_view& rest) const {
  std::size_t length = 0;
  bool may_be_number = true;
  if (cells_.size() == 2 && starts_attributes(rest)) length = std::min(rest.rfind('}'), rest.size());
  for (; length < rest.size() && rest[length] != delimiter_; ++length) {
    if (!is_blank(rest[length])) continue;
    if (delimiter_ == ' ') break;
    if (cells_.empty() || !may_be_number || !starts_trailing_comment(rest.substr(length + 1))) continue;
    // After a name, as in "Room #4", the sign belongs to the name.
    may_be_number = is_numeric(trimmed(rest.substr(0, length)));
    if (!may_be_number) continue;
    rest = rest.substr(0, length);
    break;
  }
  const std::string_view text = trimmed(rest.substr(0, length));
  rest.remove_prefix(length);
  return text;
}

}  // namespace weft::detail
