#include "input_error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace weft::detail {

ConfigError InputError::in_file(const std::string& path) const {
  return ConfigError{line_ == no_line ? fmt::format("{}: {}", path, what())
                                      : fmt::format("{}:{}: {}", path, line_, what())};
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::size_t length = std::min(text.size(), longest);
  const auto continues_a_character = [](char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
  };
  while (length > 0 && length < text.size() && continues_a_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace(shown, '\n', ' ');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace weft::detail
