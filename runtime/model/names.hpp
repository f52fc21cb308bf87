// The names that a model gives to its LPs and to its kinds of event, for messages.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include <weft/api/model.hpp>
#include "../../base/enumerators.hpp"
#include "../../base/type_name.hpp"

namespace weft::detail {

template <class Event>
concept ScopedEnum = std::is_enum_v<Event> && !std::is_convertible_v<Event, int>;

/// The number of an event's kind: the index of a variant's alternative, or the value of an enumerator. It does
/// not depend on which overload of `handle` gets the event.
template <class Event>
std::int64_t kind_number([[maybe_unused]] const Event& event) {
  if constexpr (KindsIn<Event>::is_variant) return static_cast<std::int64_t>(event.index());
  if constexpr (ScopedEnum<Event>) return static_cast<std::int64_t>(event);
  return 0;
}

/// The names of the kinds, by their numbers. A number or a string is of no kind worth naming.
template <class Event>
inline constexpr std::array<std::string_view, 1> kind_names{
    std::is_arithmetic_v<Event> || StandardClass<Event> ? std::string_view() : type_name<Event>()};
template <class... Kind>
inline constexpr std::array<std::string_view, sizeof...(Kind)> kind_names<std::variant<Kind...>>{
    type_name<Kind>()...};
template <ScopedEnum Event>
inline constexpr auto kind_names<Event> = []<std::size_t... value>(std::index_sequence<value...>) {
  return std::array{spelling_of<static_cast<Event>(value)>()...};
}(std::make_index_sequence<32>());

class ModelNames {
 public:
  ModelNames() = default;
  /// `model` outlives it.
  template <class Model>
  ModelNames([[maybe_unused]] const Model& model, LpId lps)
      : lps_(lps), kinds_(kind_names<typename Model::Event>) {
    if constexpr (HasLpName<Model>) {
      model_ = std::addressof(model);
      lp_name_ = [](const void* named, LpId lp) {
        return std::string(static_cast<const Model*>(named)->lp_name(lp));
      };
    }
  }

  /// What the model's `lp_name` returns. Empty if there is no such function or LP, or if the function throws.
  [[nodiscard]] std::string name_of(LpId lp) const;
  /// Such as "37", or "37 (gate B)".
  [[nodiscard]] std::string number_and_name(LpId lp) const;
  /// The same after "LP ".
  [[nodiscard]] std::string label(LpId lp) const { return "LP " + number_and_name(lp); }
  /// For a `kind_number`. It is "an event" if that kind has no name.
  [[nodiscard]] std::string_view kind(std::int64_t number) const;

 private:
  LpId lps_ = 0;
  std::span<const std::string_view> kinds_;
  const void* model_ = nullptr;
  std::string (*lp_name_)(const void* model, LpId lp) = nullptr;
};

}  // namespace weft::detail
