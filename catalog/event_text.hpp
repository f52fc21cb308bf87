// A short description of an event, for a trace.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ostream>
#include <sstream>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

#include <weft/api/overloads.hpp>
#include "../base/members.hpp"
#include "../base/type_name.hpp"
#include "../formats/json/value.hpp"
#include "../runtime/model/differ.hpp"

namespace weft::detail {

/// Pointers are excluded, because an address would differ from run to run.
template <class Event>
concept Printable = requires(std::ostream& out, const Event& event) { out << event; } &&
                    !requires(const Event& event) { *event; };

struct StrictestAlignment {
  template <class... Members>
  auto operator()(const Members&... /*members*/) const {
    return std::integral_constant<std::size_t, std::max({alignof(Members)...})>();
  }
};

/// The members of a packed struct may be misaligned, so no reference is bound to them.
template <class T>
concept HasShownMembers =
    std::is_class_v<T> && std::is_aggregate_v<T> && !StandardClass<T> && HasBindableMembers<T> &&
    (decltype(BindingOf<T>::show(std::declval<const T&>(), StrictestAlignment()))::value <= alignof(T));

template <class Event>
std::string event_text(const Event& event);

/// Such as "{3, 0.5}".
inline constexpr auto members_text = [](const auto&... members) {
  std::string text;
  ((text.append(text.empty() ? "" : ", ") += event_text(members)), ...);
  return "{" + text + "}";
};

/// Such as "[1, 2, 3]". A long range is cut short.
template <class Range>
std::string elements_text(const Range& range) {
  constexpr std::size_t most_shown = 8;
  std::string text = "[";
  std::size_t shown = 0;
  for (const auto& element : range) {
    if (shown > 0) text += ", ";
    if (shown++ == most_shown) return text + "...]";
    text += event_text(element);
  }
  return text + "]";
}

/// A number's value, or what the event's `operator<<` writes. Without that operator, a variant is shown as its
/// current alternative, and a plain struct as its name and its members. Anything else is shown as the name of
/// its type.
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
  } else if constexpr (is_instance_of<Event, std::optional>) {
    return event ? event_text(*event) : "none";
  } else if constexpr (is_instance_of<Event, std::pair> || is_instance_of<Event, std::tuple>) {
    return std::apply(members_text, event);
  } else if constexpr (std::is_bounded_array_v<Event> || StandardContainer<Event>) {
    return elements_text(event);
  } else if constexpr (HasShownMembers<Event>) {
    return std::string(type_name<Event>()) + BindingOf<Event>::show(event, members_text);
  } else {
    return std::string(type_name<Event>());
  }
}

}  // namespace weft::detail
