// Compile-time reflection for enumerations that count from 0, so that no other code has to list their values
// and names.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace weft::detail {

/// A distinct type for each enumerator, for use in overloading.
template <auto value>
using Enumerator = std::integral_constant<decltype(value), value>;

/// Empty if `value` has no name. GCC and Clang both spell the argument `Type::name`, or else `(Type)number`.
template <auto value>
constexpr std::string_view spelling_of() {
  std::string_view text = __PRETTY_FUNCTION__;
  text.remove_prefix(text.find("value = "));
  text = text.substr(0, text.find_first_of(";]"));
  const std::size_t end_of_type = text.find_last_of(":)");
  const bool is_named = end_of_type != std::string_view::npos && text[end_of_type] == ':';
  return is_named ? text.substr(end_of_type + 1) : std::string_view();
}

template <class Enum, std::size_t known = 0>
constexpr std::size_t enumerator_count() {
  if constexpr (spelling_of<static_cast<Enum>(known)>().empty()) {
    return known;
  } else {
    return enumerator_count<Enum, known + 1>();
  }
}

/// An array of `entry(Enumerator<value>())` for each value in turn.
template <class Enum, class Entry>
constexpr auto table_over(Entry entry) {
  return [&]<std::size_t... index>(std::index_sequence<index...>) {
    return std::array{entry(Enumerator<static_cast<Enum>(index)>())...};
  }(std::make_index_sequence<enumerator_count<Enum>()>());
}

template <class Enum>
inline constexpr auto enumerators = table_over<Enum>([](Enum value) { return value; });

/// Throws `std::out_of_range` if `value` is none of the enumerators.
template <class Enum>
constexpr std::string_view enumerator_name(Enum value) {
  constexpr auto names = table_over<Enum>([](auto each) { return spelling_of<decltype(each)::value>(); });
  return names.at(static_cast<std::size_t>(value));
}

}  // namespace weft::detail
