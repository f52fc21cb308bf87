// Estimates how long it takes to save a value in place of an earlier copy, from the sizes of its containers.
//
// It is called before every event, so it reads no clock and visits no element of a container. Every model
// instantiates it, so no type may cause a compile error here.
#pragma once

#include <cstddef>
#include <iterator>
#include <type_traits>

#include "../../base/members.hpp"
#include "../../base/opened_adaptor.hpp"

namespace weft::detail {

/// In nanoseconds. It is the estimate for a type that cannot be inspected, and is longer than any limit.
inline constexpr std::size_t unknown_copy_time = std::size_t{1} << 40;

/// A standard container whose elements own no memory.
template <class T>
concept FlatContainer = SizedContainer<T> && std::is_trivially_destructible_v<typename T::value_type>;

/// In nanoseconds, if the value's elements come from the shared cache. The figures were measured with
/// libstdc++.
template <class T>
[[gnu::always_inline]] inline std::size_t copy_time([[maybe_unused]] const T& value) {
  constexpr std::size_t bytes_per_nanosecond = 16;
  constexpr std::size_t for_container = 5;
  constexpr std::size_t for_node = 6;
  constexpr std::size_t for_deque = 40;
  constexpr std::size_t cold_bytes_per_nanosecond = 4;
  if constexpr (std::is_trivially_copyable_v<T>) {
    return sizeof(T) / bytes_per_nanosecond;
  } else if constexpr (FlatContainer<T>) {
    const std::size_t bytes = value.size() * sizeof(typename T::value_type);
    if constexpr (std::random_access_iterator<typename T::iterator>) {
      return (std::contiguous_iterator<typename T::iterator> ? for_container : for_deque) +
             bytes / cold_bytes_per_nanosecond;
    } else {
      return for_container + value.size() * for_node + bytes / bytes_per_nanosecond;
    }
  } else if constexpr (StandardAdaptor<T>) {
    return copy_time(Opened<T>::container_of(value));
  } else if constexpr (InspectableStruct<T>) {
    return BindingOf<T>::show(value, [](const auto&... members) { return (copy_time(members) + ...); });
  } else {
    return unknown_copy_time;
  }
}

}  // namespace weft::detail
