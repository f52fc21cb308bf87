#include "shell_text.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>

namespace weft::detail {

std::string shell_text(const std::vector<std::string>& words) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("%+,-./:=@_").find(letter) != std::string_view::npos;
  };
  std::string text;
  for (const std::string& word : words) {
    const char* quote = !word.empty() && std::ranges::all_of(word, is_plain) ? "" : "'";
    text.append(text.empty() ? "" : " ").append(quote);
    for (const char letter : word) text += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    text += quote;
  }
  return text;
}

}  // namespace weft::detail
