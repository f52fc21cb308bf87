#include "text.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>

#include "utf8.hpp"

namespace weft::detail {

std::string number_text(double value) {
  std::array<char, 32> text{};
  const bool is_whole = value == std::floor(value) && std::abs(value) < 1e15;
  const auto end = is_whole ? std::to_chars(text.begin(), text.end(), value, std::chars_format::fixed)
                            : std::to_chars(text.begin(), text.end(), value);
  return {text.data(), end.ptr};
}

std::string bytes_text(double bytes) {
  constexpr std::array units{" bytes", " KB", " MB", " GB", " TB", " PB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return number_text(std::round(bytes * 10) / 10) + units[unit];
}

std::string printable(std::string_view text, std::string_view kept) {
  std::string shown;
  shown.reserve(text.size());
  while (!text.empty()) {
    // A byte that is not valid UTF-8 is treated as one character, as an 8-bit terminal would treat it.
    const auto [code, length] =
        first_character(text).value_or(Utf8Character{static_cast<unsigned char>(text.front())});
    const bool is_shown = !is_control_character(code) || kept.find(text.front()) != std::string_view::npos;
    shown += is_shown ? text.substr(0, length) : " ";
    text.remove_prefix(length);
  }
  return shown;
}

void print_warning(std::string_view message) {
  static_cast<void>(std::fputs(("weft: warning: " + printable(message) + "\n").c_str(), stderr));
}

}  // namespace weft::detail
