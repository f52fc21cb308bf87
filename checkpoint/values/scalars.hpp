// The serializers of numbers and enumerations.
#pragma once

#include "serializer.hpp"

namespace weft::detail {

/// A number for which every bit pattern is valid.
template <class T>
concept RawNumber =
    std::is_arithmetic_v<T> && sizeof(T) <= 8 && !std::is_same_v<T, bool> && !std::is_same_v<T, long double>;

template <RawNumber T>
struct Serializer<T> {
  using Parts = Types<>;

  static std::string name() {
    // Whether these are signed depends on the platform.
    constexpr bool is_letter = std::is_same_v<T, char> || std::is_same_v<T, wchar_t>;
    const char kind = is_letter ? 'c' : std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u';
    return kind + std::to_string(8 * sizeof(T));
  }
  static void transfer(auto& archive, T& number) { archive.stream.bytes(&number, sizeof number); }
};

template <>
struct Serializer<bool> {
  using Parts = Types<>;

  static std::string name() { return "bool"; }
  template <class Archive>
  static void transfer(Archive& archive, bool& flag) {
    const std::uint64_t number = archive.count(Archive::loads || !flag ? 0 : 1);
    archive.expect(number < 2, "a flag is neither true nor false");
    if constexpr (Archive::loads) flag = number == 1;
  }
};

std::string exact_text(long double number);
bool read_exact_text(const std::string& text, long double& number);

/// Its representation depends on the platform, so it is saved as hexadecimal text.
template <>
struct Serializer<long double> {
  using Parts = Types<>;

  static std::string name() { return "real"; }
  template <class Archive>
  static void transfer(Archive& archive, long double& number) {
    std::string text = Archive::loads ? "" : exact_text(number);
    archive.stream.text(text);
    if constexpr (Archive::loads) archive.expect(read_exact_text(text, number), "a number cannot be read");
  }
};

template <class T>
  requires std::is_enum_v<T>
struct Serializer<T> {
  using Number = std::underlying_type_t<T>;
  using Parts = Types<Number>;

  static std::string name() { return "enum"; }
  template <class Archive>
  static void transfer(Archive& archive, T& value) {
    Number number = Archive::loads ? Number() : std::bit_cast<Number>(value);
    archive.transfer(number);
    if constexpr (Archive::loads) value = std::bit_cast<T>(number);
  }
};

}  // namespace weft::detail
