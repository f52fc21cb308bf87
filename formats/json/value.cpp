// The only file that includes the JSON library, which is slow to compile.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "../../base/utf8.hpp"
#include "value.hpp"

namespace weft::detail {
namespace {

using Json = nlohmann::ordered_json;

Json convert(const Value& value) {
  if (const auto* truth = std::get_if<bool>(&value)) return *truth;
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return *count;
  if (const auto* negative = std::get_if<std::int64_t>(&value)) return *negative;
  if (const auto* real = std::get_if<double>(&value)) return *real;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  Json json;
  if (const auto* list = std::get_if<List>(&value)) {
    json = Json::array();
    for (const Value& item : *list) json.push_back(convert(item));
  } else if (const auto* fields = std::get_if<Fields>(&value)) {
    json = Json::object();
    for (const Field& field : *fields) json[field.key] = convert(field.value);
  }
  return json;
}

Value convert_back(const Json& json) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_unsigned()) return json.get<std::uint64_t>();
  if (json.is_number_integer()) return json.get<std::int64_t>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  if (json.is_null()) return {};
  if (json.is_array()) {
    List list;
    for (const Json& item : json) list.push_back(convert_back(item));
    return list;
  }
  Fields fields;
  for (const auto& item : json.items()) fields.push_back({item.key(), convert_back(item.value())});
  return fields;
}

// Converting and copying are recursive, so deep nesting could overflow the stack.
bool nests_too_deeply(std::string_view text) {
  constexpr int deepest = 100;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size() && depth <= deepest; ++at) {
    const char byte = text[at];
    if (byte == '\\') ++at;
    if (byte == '"') is_quoted = !is_quoted;
    if (!is_quoted && (byte == '[' || byte == '{')) ++depth;
    if (!is_quoted && (byte == ']' || byte == '}')) --depth;
  }
  return depth > deepest;
}

// The library escapes only the control characters that JSON forbids. DEL and C1 are escaped here too, because a
// terminal may interpret them.
std::string dump(const Value& value, int indent) {
  const std::string json = convert(value).dump(indent, ' ', false, Json::error_handler_t::replace);
  std::string text;
  text.reserve(json.size());
  for (std::string_view rest = json; !rest.empty();) {
    const auto [code, length] = first_character(rest).value_or(Utf8Character{});
    if (is_control_character(code) && code != '\n') {
      text += fmt::format("\\u{:04x}", std::uint32_t{code});
    } else {
      text += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return text;
}

}  // namespace

const Value& member_of(const Value& object, std::string_view key) {
  const auto& fields = std::get<Fields>(object);
  const auto found = std::ranges::find(fields, key, &Field::key);
  if (found == fields.end()) throw std::out_of_range(std::string(key) + " is missing");
  return found->value;
}

std::string to_json(const Value& value) { return dump(value, 2); }

std::optional<Value> from_json(std::string_view text) {
  if (nests_too_deeply(text)) return std::nullopt;
  const Json json = Json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (json.is_discarded()) return std::nullopt;
  return convert_back(json);
}

std::string json_fault(std::string_view text) {
  if (nests_too_deeply(text)) return "it is nested too deeply";
  try {
    return Json::parse(text).is_discarded() ? "it is not JSON" : "";
  } catch (const Json::parse_error& error) {
    if (error.byte > text.size()) return text.empty() ? "it is empty" : "it is cut short";
    return fmt::format("it is not JSON from line {} on",
                       1 + std::ranges::count(text.substr(0, error.byte - 1), '\n'));
  } catch (const Json::out_of_range&) {
    return "it has a number that is too large";
  }
}

std::string to_text(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  return dump(value, -1);
}

}  // namespace weft::detail
