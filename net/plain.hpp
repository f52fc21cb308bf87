// Converts trivially copyable values to and from bytes. All ranks must run the same program on the same kind of
// machine.
#pragma once

#include <array>
#include <bit>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace weft::detail {

template <class T>
  requires std::is_trivially_copyable_v<T>
std::string plain_bytes(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// Removes a value from the front of `bytes`, and returns it.
template <class T>
T take_plain(std::string_view& bytes) {
  std::array<char, sizeof(T)> front{};
  if (bytes.copy(front.data(), sizeof(T)) < sizeof(T))
    throw std::logic_error("the ranks are out of step: all must make the same calls, in the same order");
  bytes.remove_prefix(sizeof(T));
  return std::bit_cast<T>(front);
}

}  // namespace weft::detail
