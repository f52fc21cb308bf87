#include "place.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include <weft/api/errors.hpp>

namespace weft::detail {

template <class Kind>
const Kind& JsonPlace::as(std::string_view kind) const {
  if (!std::holds_alternative<Kind>(*value_)) refuse(fmt::format("must be {}", kind));
  return std::get<Kind>(*value_);
}

JsonPlace JsonPlace::inner(const Value& value, std::string_view step) const {
  JsonPlace place = *this;
  place.value_ = &value;
  place.name_.append(is_whole_ || step.starts_with('[') ? "" : ".").append(step);
  place.is_whole_ = false;
  return place;
}

const Fields& JsonPlace::fields() const { return as<Fields>("an object"); }

bool JsonPlace::has(std::string_view key) const { return std::ranges::count(fields(), key, &Field::key) > 0; }

JsonPlace JsonPlace::operator[](std::string_view key) const {
  if (!has(key)) inner(*value_, key).refuse("is missing");
  return inner(member_of(*value_, key), key);
}

std::vector<JsonPlace> JsonPlace::items() const {
  std::vector<JsonPlace> places;
  for (const Value& item : as<List>("a list"))
    places.push_back(inner(item, fmt::format("[{}]", places.size())));
  return places;
}

bool JsonPlace::flag() const { return as<bool>("true or false"); }

const std::string& JsonPlace::text() const { return as<std::string>("text"); }

std::uint64_t JsonPlace::count(std::uint64_t least, std::uint64_t most) const {
  const std::uint64_t count = as<std::uint64_t>("a whole number of 0 or more");
  if (count < least || count > most) refuse(fmt::format("must be from {} to {}, not {}", least, most, count));
  return count;
}

double JsonPlace::number() const {
  if (is_null()) return std::numeric_limits<double>::quiet_NaN();
  if (const auto* whole = std::get_if<std::uint64_t>(value_)) return static_cast<double>(*whole);
  if (const auto* negative = std::get_if<std::int64_t>(value_)) return static_cast<double>(*negative);
  return as<double>("a number");
}

void JsonPlace::refuse(std::string_view fault) const {
  throw ConfigError(fmt::format("{}{} {}", name_, is_whole_ ? "its contents" : "", fault));
}

}  // namespace weft::detail
