// The name of a type, for messages.
#pragma once

#include <string_view>
#include <type_traits>

namespace weft::detail {

/// The fully qualified name, as the compiler spells it.
template <class Type>
constexpr std::string_view qualified_type_name() {
  constexpr std::string_view opening = "Type = ";
  std::string_view text = __PRETTY_FUNCTION__;
  text.remove_prefix(text.find(opening) + opening.size());
  text.remove_suffix(1);
  return text.substr(0, text.find(';'));
}

/// A class of the standard library. It is recognised by name, so its header need not be included.
template <class Type>
concept StandardClass = std::is_class_v<Type> && qualified_type_name<Type>().starts_with("std::");

/// A standard container that allocates its elements, and knows how many it has.
template <class T>
concept SizedContainer = StandardClass<T> && requires(const T& container) {
  typename T::allocator_type;
  typename T::iterator;
  container.size();
};

/// The name without its enclosing scopes, but with any template arguments.
template <class Type>
constexpr std::string_view type_name() {
  const std::string_view text = qualified_type_name<Type>();
  std::size_t start = 0;
  for (std::size_t at = 0, depth = 0; at < text.size(); ++at) {
    if (text[at] == '<') ++depth;
    if (text[at] == '>') --depth;
    if (text[at] == ':' && depth == 0) start = at + 1;
  }
  return text.substr(start);
}

}  // namespace weft::detail
