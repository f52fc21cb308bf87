// The data model of JSON, without a JSON library: what settings and results are reported as.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace weft::detail {

struct Value;
struct Field;
using List = std::vector<Value>;
using Fields = std::vector<Field>;  ///< An object, with its keys in order.

/// `std::monostate` is null.
struct Value : std::variant<std::monostate, bool, std::uint64_t, double, std::string, List, Fields> {
  using variant::variant;
};

struct Field {
  std::string key;
  Value value;
};

/// Indented JSON. Bytes that are not UTF-8 become U+FFFD, and numbers that are not finite become null.
std::string to_json(const Value& value);

/// None unless `text` is JSON. A negative whole number becomes a `double`.
std::optional<Value> from_json(std::string_view text);

/// For people and for option values: text as it is, a number at its shortest, anything else as one line of
/// JSON.
std::string to_text(const Value& value);

}  // namespace weft::detail
