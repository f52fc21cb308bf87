#include "toml_depth.hpp"

#include <algorithm>

namespace weft::detail {
namespace {

// The length of the string at the start of `text`. An unclosed string takes the rest, since the parser stops
// there.
std::size_t string_length(std::string_view text) {
  const char quote = text.front();
  const bool is_long = text.size() >= 3 && text[1] == quote && text[2] == quote;
  const std::string_view closing = text.substr(0, is_long ? 3 : 1);
  for (std::size_t at = closing.size(); at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (text.substr(at).starts_with(closing)) {
      // A multi-line string may have up to two quotes just before its closing delimiter.
      return is_long ? std::min({text.find_first_not_of(quote, at), at + 5, text.size()}) : at + 1;
    }
  }
  return text.size();
}

}  // namespace

std::optional<std::size_t> line_of_overlong_key(std::string_view toml) {
  std::size_t dots = 0;
  for (std::size_t at = 0; at < toml.size();) {
    const char letter = toml[at];
    if (letter == '"' || letter == '\'') {
      at += string_length(toml.substr(at));
    } else if (letter == '#') {
      at = toml.find('\n', at);
    } else {
      if (letter == '\n' || letter == '=' || letter == ',') dots = 0;
      if (letter == '.' && ++dots == most_key_parts) return 1 + std::ranges::count(toml.substr(0, at), '\n');
      ++at;
    }
  }
  return std::nullopt;
}

}  // namespace weft::detail
