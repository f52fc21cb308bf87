#include "text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <locale>

#include "../../base/utf8.hpp"

namespace weft::detail {
namespace {

constexpr std::string_view missing_figure = "–";

// The length of the character that `text` starts with, or 0 if XML or HTML does not allow it.
std::size_t allowed_length(std::string_view text) {
  const std::optional<Utf8Character> character = first_character(text);
  if (!character) return 0;
  const char32_t code = character->code;
  const bool is_control = is_control_character(code) && code != U'\n' && code != U'\t';
  return is_control || code == 0xFFFE || code == 0xFFFF ? 0 : character->length;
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
  if (!std::isfinite(value)) return std::string(missing_figure);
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
  return std::isfinite(share) ? fmt::format("{:.1f}%", 100 * share) : std::string(missing_figure);
}

std::string file_stem(std::string_view title) {
  std::string stem;
  for (const char byte : title.substr(0, 80)) {
    if (std::isalnum(byte, std::locale::classic())) {
      stem += byte;
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  if (stem.ends_with('-')) stem.pop_back();
  return stem;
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
