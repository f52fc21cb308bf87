#include "weft/bench/html/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace weft::detail {
namespace {

constexpr std::string_view no_figure = "–";

// The length of the character that `text` starts with, or 0 if XML does not allow it.
std::size_t allowed_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return lead >= ' ' || lead == '\n' || lead == '\t' ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (std::countl_one(static_cast<unsigned char>(byte)) != 1) return 0;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  const bool is_reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code < least.at(length - 2) || code > 0x10FFFF || is_reserved ? 0 : length;
}

std::vector<std::string_view> characters_of(std::string_view text) {
  std::vector<std::string_view> characters;
  while (!text.empty()) {
    const std::size_t length = allowed_length(text);
    characters.push_back(length == 0 ? "\uFFFD" : text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(1, length));
  }
  return characters;
}

}  // namespace

std::string escaped(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array<std::string_view, 5> entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string result;
  for (const std::string_view character : characters_of(text)) {
    const std::size_t index = special.find(character.front());
    result += index == std::string_view::npos ? character : entities.at(index);
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t characters) {
  const std::vector<std::string_view> all = characters_of(text);
  if (all.size() <= characters) return std::string(text);
  std::string result;
  for (std::size_t index = 0; index < characters; ++index) {
    if (index == characters / 3) {
      result += "…";
    } else {
      result += all[index < characters / 3 ? index : all.size() - characters + index];
    }
  }
  return result;
}

std::string figure_text(double value) {
  if (!std::isfinite(value)) return std::string(no_figure);
  if (value < 0) return "−" + figure_text(-value);
  if (value < 999.5) return fmt::format("{:.3g}", std::abs(value));
  if (value < 9999.5) return fmt::format("{:.0f}", value).insert(1, ",");
  double scaled = value;
  for (const char prefix : std::string_view("kMGT")) {
    scaled /= 1000;
    if (scaled < 999.5) return fmt::format("{:.3g}\u00A0{}", scaled, prefix);
  }
  return fmt::format("{:.3g}", value);
}

std::string percent_text(double share) {
  return std::isfinite(share) ? fmt::format("{:.1f}%", 100 * share) : std::string(no_figure);
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

}  // namespace weft::detail
