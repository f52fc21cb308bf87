// The name of a type, for messages.
#pragma once

#include <string_view>

namespace weft::detail {

/// Without the scopes that it is in, but with any template arguments as the compiler spells them.
template <class Type>
constexpr std::string_view type_name() {
  constexpr std::string_view opening = "Type = ";
  std::string_view text = __PRETTY_FUNCTION__;
  text.remove_prefix(text.find(opening) + opening.size());
  text.remove_suffix(1);
  text = text.substr(0, text.find(';'));
  std::size_t start = 0;
  for (std::size_t at = 0, depth = 0; at < text.size(); ++at) {
    if (text[at] == '<') ++depth;
    if (text[at] == '>') --depth;
    if (text[at] == ':' && depth == 0) start = at + 1;
  }
  return text.substr(start);
}

}  // namespace weft::detail
