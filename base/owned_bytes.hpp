// Counts the heap memory that a value owns, as far as its type can be inspected.
#pragma once

#include <cstddef>
#include <type_traits>

#include "members.hpp"

namespace weft::detail {

/// Roughly a lower bound: the elements of the standard containers in `value`, in its members and in those
/// elements. Other classes and pointers count as nothing. No type causes a compile error.
template <class T>
std::size_t owned_bytes([[maybe_unused]] const T& value) {
  if constexpr (SizedContainer<T>) {
    using Element = typename T::value_type;
    std::size_t bytes = std::is_same_v<Element, bool> ? value.size() / 8 : value.size() * sizeof(Element);
    if constexpr (!std::is_trivially_destructible_v<Element>) {
      for (const Element& element : value) bytes += owned_bytes(element);
    }
    return bytes;
  } else if constexpr (StandardClass<T> && requires { value.second; }) {
    return owned_bytes(value.first) + owned_bytes(value.second);
  } else if constexpr (!std::is_trivially_destructible_v<T> && InspectableStruct<T>) {
    return BindingOf<T>::show(value, [](const auto&... members) { return (owned_bytes(members) + ...); });
  } else {
    return 0;
  }
}

}  // namespace weft::detail
