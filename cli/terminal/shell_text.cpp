#include "shell_text.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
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

std::string published_command(std::vector<std::string> words) {
  const auto remove_folder = [](std::string& word, std::size_t start) {
    const std::filesystem::path path = word.substr(start);
    word = word.substr(0, start) + (path.has_filename() ? path : path.parent_path()).filename().string();
  };
  for (std::size_t index = 0; index < words.size(); ++index) {
    std::string& word = words[index];
    if (index == 0 || (words[index - 1] == "--out" && word.starts_with('/'))) remove_folder(word, 0);
    if (word.starts_with("--out=/")) remove_folder(word, word.find('/'));
  }
  return shell_text(words);
}

}  // namespace weft::detail
