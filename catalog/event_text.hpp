// A short description of an event, for a trace.
#pragma once

#include <ostream>
#include <sstream>
#include <string>
#include <type_traits>
#include <variant>

#include <weft/api/overloads.hpp>
#include "../base/type_name.hpp"
#include "../formats/json/value.hpp"

namespace weft::detail {

/// Pointers are excluded, because an address would differ from run to run.
template <class Event>
concept Printable = requires(std::ostream& out, const Event& event) { out << event; } &&
                    !requires(const Event& event) { *event; };

/// A number's value, or what the event's `operator<<` writes, or else the name of its type. A variant without
/// its own `operator<<` is shown as its current alternative.
template <class Event>
std::string event_text(const Event& event) {
  if constexpr (std::is_arithmetic_v<Event>) {
    return to_text(plain_value(event));
  } else if constexpr (Printable<Event>) {
    std::ostringstream text;
    text << event;
    return std::move(text).str();
  } else if constexpr (std::is_enum_v<Event>) {
    return event_text(static_cast<std::underlying_type_t<Event>>(event));
  } else if constexpr (KindsIn<Event>::is_variant) {
    return std::visit([](const auto& kind) { return event_text(kind); }, event);
  } else {
    return std::string(type_name<Event>());
  }
}

}  // namespace weft::detail
