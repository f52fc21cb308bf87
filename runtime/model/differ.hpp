// Compares two values of a model's type as far as that type allows, for `Config::check`.
//
// Every model instantiates this, even if it is never checked, so it must compile for every type.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <concepts>
#include <cstring>
#include <iterator>
#include <memory>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

#include "../../base/members.hpp"
#include "../../base/opened_adaptor.hpp"

namespace weft::detail {

template <class T, template <class...> class Template>
inline constexpr bool is_instance_of = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_instance_of<Template<Arguments...>, Template> = true;

template <class T>
concept Container = requires(const T& container) {
  { container.begin() != container.end() };
  requires !std::same_as<std::remove_cvref_t<decltype(*container.begin())>, T>;
};

/// Views are excluded, because they may be infinite.
template <class T>
concept StandardContainer =
    StandardClass<T> && (std::is_aggregate_v<T> || requires { typename T::allocator_type; }) && Container<T>;

/// With libc++, every `shared_ptr` declares both `*` and `[]`, so only its argument tells them apart.
template <class T>
inline constexpr bool is_shared_array = false;
template <class Target>
inline constexpr bool is_shared_array<std::shared_ptr<Target>> = std::is_array_v<Target>;

template <class T>
concept OwningPointer = is_instance_of<T, std::shared_ptr> || is_instance_of<T, std::unique_ptr>;

/// An owning pointer whose target is a single object of exactly the declared type.
template <class T>
concept PointerToKnownType = OwningPointer<T> && requires(const T& pointer) {
  { pointer.get() } -> std::same_as<typename T::element_type*>;
  sizeof(*pointer);
} && !is_shared_array<T> && !std::is_polymorphic_v<typename T::element_type>;

#if __has_builtin(__builtin_clear_padding)
inline constexpr bool can_clear_padding = true;
void clear_padding(auto& value) { __builtin_clear_padding(std::addressof(value)); }
#else
inline constexpr bool can_clear_padding = false;
void clear_padding(auto& value) = delete;
#endif

template <class T>
concept HasComparableBytes =
    std::is_trivially_copyable_v<T> && !std::is_volatile_v<T> &&
    (std::has_unique_object_representations_v<T> || (can_clear_padding && std::is_copy_constructible_v<T>));

/// Ignores padding bytes, which may hold anything.
template <HasComparableBytes T>
bool bytes_differ(const T& a, const T& b) {
  if constexpr (std::has_unique_object_representations_v<T>) {
    return std::memcmp(std::addressof(a), std::addressof(b), sizeof(T)) != 0;
  } else {
    const auto first = std::make_unique<T>(a);
    const auto second = std::make_unique<T>(b);
    clear_padding(*first);
    clear_padding(*second);
    return std::memcmp(first.get(), second.get(), sizeof(T)) != 0;
  }
}

/// Prints a warning that names the type.
void warn_of_uncompared(std::string_view type);

/// How a value was reached. An `outer` value is the whole value, or is reached only through standard wrappers
/// and sequences. The `operator==` of a model's own class is called only for outer values. The reason is that
/// it may be declared and yet fail to compile, which C++ cannot detect. An example is a defaulted `operator==`
/// over a `vector` of structs that have none.
enum class Depth { outer, inner };

template <class T, Depth Where>
concept UsesEquality = (Where == Depth::outer || std::is_scalar_v<T> || (StandardClass<T> && !Container<T>) ||
                        (std::is_class_v<T> && qualified_type_name<T>().substr(
                                                   0, qualified_type_name<T>().rfind(':') + 1) == "weft::")) &&
                       std::equality_comparable<T>;

/// Whether to compare a struct member by member. Comparing bytes is the cheapest to compile, but an empty
/// `optional` holds arbitrary bytes. So an inner struct is compared by members unless all its bytes are
/// significant.
template <class T, Depth Where>
concept UsesMembers =
    std::is_class_v<T> && !std::is_volatile_v<T> && std::is_aggregate_v<T> && !UsesEquality<T, Where> &&
    !(HasComparableBytes<T> && (Where == Depth::outer || std::has_unique_object_representations_v<T>)) &&
    InspectableStruct<T>;

template <class T, Depth Where>
concept OuterContainer = Where == Depth::outer && Container<T>;

class Comparison {
 public:
  /// Standard wrappers and containers are compared element by element, because they declare an `operator==`
  /// even if their elements have none.
  template <Depth Where, class T>
  bool differ(const T& a, const T& b) {
    if constexpr (std::is_floating_point_v<T>) {
      return a != b && !(std::isnan(a) && std::isnan(b));
    } else if constexpr (is_instance_of<T, std::variant>) {
      return a.index() != b.index() || [&]<std::size_t... Index>(std::index_sequence<Index...>) {
        return ((a.index() == Index && differ<Where>(std::get<Index>(a), std::get<Index>(b))) || ...);
      }(std::make_index_sequence<std::variant_size_v<T>>());
    } else if constexpr (is_instance_of<T, std::optional>) {
      return a && b ? differ<Where>(*a, *b) : a.has_value() != b.has_value();
    } else if constexpr (is_instance_of<T, std::pair> || is_instance_of<T, std::tuple>) {
      return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
        return (differ<Where>(std::get<Index>(a), std::get<Index>(b)) || ...);
      }(std::make_index_sequence<std::tuple_size_v<T>>());
    } else if constexpr (std::is_pointer_v<T> || OwningPointer<T>) {
      return a != b && (a == nullptr || b == nullptr || targets_differ(a, b));
    } else if constexpr (StandardAdaptor<T>) {
      return differ<Depth::inner>(Opened<T>::container_of(a), Opened<T>::container_of(b));
    } else if constexpr (StandardContainer<T> && requires { typename T::hasher; }) {
      const auto are_alike = [&](const auto& x, const auto& y) { return !differ<Depth::inner>(x, y); };
      return a.size() != b.size() || !std::is_permutation(a.begin(), a.end(), b.begin(), are_alike);
    } else if constexpr (std::is_bounded_array_v<T> || StandardContainer<T>) {
      return elements_differ<Where>(a, b);
    } else {
      return others_differ<Where>(a, b);
    }
  }

 private:
  template <Depth Where, class T>
  bool others_differ(const T& a, const T& b) {
    if constexpr (UsesMembers<T, Where>) {
      return BindingOf<T>::show(a, [&](const auto&... first) {
        return BindingOf<T>::show(
            b, [&](const auto&... second) { return (differ<Depth::inner>(first, second) || ...); });
      });
    } else if constexpr (Where == Depth::outer &&
                         (requires { typename T::hasher; } || requires { typename T::container_type; })) {
      return a.size() != b.size() || uncompared<T>();  // The order of its elements may be arbitrary.
    } else if constexpr (OuterContainer<T, Where>) {
      return elements_differ<Where>(a, b);
    } else if constexpr (UsesEquality<T, Where>) {
      // NOLINTNEXTLINE(misc-redundant-expression): a value that holds a NaN equals nothing.
      return a == a && !(a == b);
    } else if constexpr (std::is_empty_v<T>) {
      return false;
    } else if constexpr (HasComparableBytes<T>) {
      return bytes_differ(a, b);
    } else {
      return uncompared<T>();
    }
  }

  template <Depth Where, class Range>
  bool elements_differ(const Range& a, const Range& b) {
    auto first = std::begin(a);
    auto second = std::begin(b);
    for (; first != std::end(a) && second != std::end(b); ++first, ++second) {
      if (differ<Where>(*first, *second)) return true;
    }
    return first != std::end(a) || second != std::end(b);
  }

  /// Compares the targets of two different, non-null pointers. They may differ only because each call of the
  /// handler allocated its own target.
  template <class Pointer>
  bool targets_differ([[maybe_unused]] const Pointer& a, [[maybe_unused]] const Pointer& b) {
    if constexpr (PointerToKnownType<Pointer>) {
      return ++followed_ <= most_followed ? differ<Depth::inner>(*a, *b) : uncompared<Pointer>();
    } else {
      return std::is_function_v<std::remove_pointer_t<Pointer>> || uncompared<Pointer>();
    }
  }

  /// Warns that `T` cannot be compared, once for each type. Returns false.
  template <class T>
  static bool uncompared() {
    static std::atomic_flag has_warned;
    if (!has_warned.test_and_set()) warn_of_uncompared(qualified_type_name<T>());
    return false;
  }

  static constexpr int most_followed = 1000;  // This bounds the recursion, even if the pointers form a cycle.
  int followed_ = 0;
};

/// True only if `a` and `b` are known to differ.
template <class T>
[[gnu::cold]] bool differ(const T& a, const T& b) {
  return Comparison().differ<Depth::outer>(a, b);
}

}  // namespace weft::detail
