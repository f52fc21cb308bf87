// A JSON value that does not depend on a JSON library. Settings and results are reported in this form.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

namespace weft::detail {

struct Value;
struct Field;
using List = std::vector<Value>;
using Fields = std::vector<Field>;  ///< An object, with its keys in order.

/// `std::monostate` is null. `std::int64_t` is for whole numbers below 0.
struct Value
    : std::variant<std::monostate, bool, std::uint64_t, std::int64_t, double, std::string, List, Fields> {
  using variant::variant;
};

struct Field {
  std::string key;
  Value value;
};

/// From a number, a `bool` or a string.
template <class Plain>
Value plain_value(const Plain& plain) {
  if constexpr (std::is_same_v<Plain, bool>) {
    return plain;
  } else if constexpr (std::is_floating_point_v<Plain>) {
    return static_cast<double>(plain);
  } else if constexpr (std::is_integral_v<Plain>) {
    return static_cast<double>(plain) < 0 ? Value(static_cast<std::int64_t>(plain))
                                          : Value(static_cast<std::uint64_t>(plain));
  } else {
    return std::string(plain);
  }
}

/// Throws `std::out_of_range` or `std::bad_variant_access` unless `object` has that key.
const Value& member_of(const Value& object, std::string_view key);

/// Indented JSON, with every control character escaped. Bytes that are not UTF-8 become U+FFFD, and numbers
/// that are not finite become null.
std::string to_json(const Value& value);

/// None unless `text` is JSON, nested at most 100 deep.
std::optional<Value> from_json(std::string_view text);

/// The reason why `from_json` fails, such as "it is not JSON from line 12 on".
std::string json_fault(std::string_view text);

/// Text for people and for option values. A string is unchanged, a number has its shortest form, and anything
/// else is one line of JSON.
std::string to_text(const Value& value);

}  // namespace weft::detail
