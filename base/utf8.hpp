// Strict decoding and encoding of UTF-8.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace weft::detail {

struct Utf8Character {
  char32_t code = 0;
  std::size_t length = 1;  ///< In bytes.
};

/// Returns nothing if the character is truncated, overlong, a surrogate or out of range. `bytes` must not be
/// empty.
inline std::optional<Utf8Character> first_character(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return Utf8Character{lead, 1};
  if (length == 1 || length > 4 || length > bytes.size()) return std::nullopt;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    const auto next = static_cast<unsigned char>(byte);
    if ((next & 0xC0U) != 0x80) return std::nullopt;
    code = code << 6U | (next & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
  if (code < least_of_length[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    return std::nullopt;
  return Utf8Character{code, length};
}

/// C0, DEL and C1: the characters that a terminal may take as commands.
constexpr bool is_control_character(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

/// Returns an empty string if `code` is not a valid code point.
inline std::string utf8_of(char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return "";
  const std::size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  std::string bytes(length, '\0');
  for (std::size_t at = length - 1; at > 0; --at, code >>= 6U)
    bytes[at] = static_cast<char>(0x80U | (code & 0x3FU));
  bytes[0] = static_cast<char>(length == 1 ? code : (0xF00U >> length) | code);
  return bytes;
}

/// The first `most` bytes of `text`, without any incomplete character at the end.
inline std::string_view whole_characters(std::string_view text, std::size_t most) {
  const auto continues_a_character = [&](std::size_t at) {
    return at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80;
  };
  std::size_t length = most;
  while (length > 0 && most - length < 3 && continues_a_character(length)) --length;
  return text.substr(0, length);
}

inline bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::optional<Utf8Character> character = first_character(bytes);
    if (!character) return false;
    bytes.remove_prefix(character->length);
  }
  return true;
}

}  // namespace weft::detail
