// A value in a JSON file together with its path, so that an error message can say which value is wrong.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "value.hpp"

namespace weft::detail {

/// Each accessor throws `ConfigError` if the value is missing or has another type, for example "a.json:
/// runs[2].time is missing".
class JsonPlace {
 public:
  JsonPlace(const Value& whole, std::string file) : value_(&whole), name_(std::move(file) + ": ") {}

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] JsonPlace operator[](std::string_view key) const;
  [[nodiscard]] std::vector<JsonPlace> items() const;
  [[nodiscard]] const Fields& fields() const;

  [[nodiscard]] bool is_null() const { return std::holds_alternative<std::monostate>(*value_); }
  [[nodiscard]] bool flag() const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] std::uint64_t count(std::uint64_t least = 0, std::uint64_t most = ~std::uint64_t{0}) const;
  /// NaN for null, which is how JSON spells a number that is not finite.
  [[nodiscard]] double number() const;

  /// Throws `ConfigError` with the value's path followed by `fault`, such as "is missing".
  [[noreturn]] void refuse(std::string_view fault) const;

 private:
  template <class Kind>
  const Kind& as(std::string_view kind) const;
  [[nodiscard]] JsonPlace inner(const Value& value, std::string_view step) const;

  const Value* value_;
  std::string name_;
  bool is_whole_ = true;
};

}  // namespace weft::detail
