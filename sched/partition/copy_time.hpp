// Estimates how long it takes to assign a value to another of about its size, from the sizes of its containers.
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
inline constexpr std::size_t unknown_copy_time = std::size_t{1} << 20;

/// A standard container whose elements own no memory.
template <class T>
concept FlatContainer = SizedContainer<T> && std::is_trivially_destructible_v<typename T::value_type>;

/// In nanoseconds, with both values in the cache. The figures were measured with libstdc++.
template <class T>
[[gnu::always_inline]] inline std::size_t copy_time([[maybe_unused]] const T& value) {
  constexpr std::size_t bytes_per_nanosecond = 16;
  constexpr std::size_t for_container = 5;
  constexpr std::size_t for_node = 8;
  constexpr std::size_t for_deque = 30;
  if constexpr (std::is_trivially_copyable_v<T>) {
    return sizeof(T) / bytes_per_nanosecond;
  } else if constexpr (FlatContainer<T>) {
    std::size_t time = for_container + value.size() * sizeof(typename T::value_type) / bytes_per_nanosecond;
    if constexpr (!std::random_access_iterator<typename T::iterator>)
      time += value.size() * for_node;
    else if constexpr (!std::contiguous_iterator<typename T::iterator>)
      time += for_deque;
    if constexpr (requires { value.bucket_count(); })
      time += value.bucket_count() * sizeof(void*) / bytes_per_nanosecond;
    return time;
  } else if constexpr (StandardAdaptor<T>) {
    return copy_time(Opened<T>::container_of(value));
  } else if constexpr (InspectableStruct<T>) {
    return BindingOf<T>::show(value, [](const auto&... members) { return (copy_time(members) + ...); });
  } else {
    return unknown_copy_time;
  }
}

}  // namespace weft::detail
