#include "text.hpp"

#include <array>
#include <charconv>
#include <cmath>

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

}  // namespace weft::detail
