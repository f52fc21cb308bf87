// How values are saved to a checkpoint and loaded from it. Each kind of type has a `Serializer`:
//
//     using Parts = Types<...>;                   // What else must be savable. `Made<T>` if it creates a `T`.
//     static std::string name();                  // In a description of types.
//     static void transfer(auto& archive, T&);    // Writes it, or reads into it.
//
// Saving does not modify the value, although it takes the same non-const references as loading.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>

#include "../../base/type_name.hpp"
#include "../bytes/blocks.hpp"
#include "../bytes/digest.hpp"

namespace weft::detail {

template <class... Each>
struct Types {};

template <class T>
struct Made {};

template <class T>
struct Serializer {};

/// The serializer of a standard class. A `serialize` function in the program takes precedence, so that
/// checkpoints that were written with such a function stay readable.
template <class T>
struct DefaultSerializer {};

template <class T>
concept Makeable = std::is_default_constructible_v<T> || std::is_trivially_copyable_v<T>;

/// A value to load into.
template <Makeable T>
T make_blank() {
  if constexpr (std::is_default_constructible_v<T>) {
    return T();
  } else {
    return std::bit_cast<T>(std::array<std::byte, sizeof(T)>{});
  }
}

/// `Found` is `Types<U>` if `U` is the first type within `T` that cannot be saved, and `Types<>` if there is
/// none. `Outer` lists the types that enclose `T`, so that the search ends at a recursive type.
template <class T, class... Outer>
struct Obstacle {
  template <class First, class... Rest>
  static auto among(Types<First, Rest...> /*parts*/) {
    using InFirst = typename Obstacle<First, T, Outer...>::Found;
    if constexpr (std::is_same_v<InFirst, Types<>>) {
      return among(Types<Rest...>());
    } else {
      return InFirst();
    }
  }
  static Types<> among(Types<> /*parts*/) { return {}; }

  static auto find() {
    if constexpr ((std::is_same_v<T, Outer> || ...)) {
      return Types<>();
    } else if constexpr (std::is_same_v<T, std::remove_cv_t<T>> &&
                         requires { typename Serializer<T>::Parts; }) {
      return among(typename Serializer<T>::Parts());
    } else {
      return Types<T>();
    }
  }
  using Found = decltype(find());
};
template <class T, class... Outer>
struct Obstacle<Made<T>, Outer...> {
  using Found = std::conditional_t<Makeable<T>, typename Obstacle<T, Outer...>::Found, Types<Made<T>>>;
};

template <class T>
concept Savable = std::is_same_v<typename Obstacle<T>::Found, Types<>>;

/// The compiler prints the condition of a failed `static_assert`, so this puts the type's name next to the
/// message.
template <class Type>
inline constexpr bool can_be_saved = false;

/// Gives one short compile error that names the offending type.
template <class Type>
struct CannotSave {
  static_assert(can_be_saved<Type>,
                "weft: this type cannot be saved. Give it, or the struct that holds it, a function: template "
                "<class Archive> "
                "void serialize(Archive& archive) { archive(member, ...); }");
};
template <class Type>
  requires(requires { sizeof(Type); } && std::is_class_v<Type> && std::is_aggregate_v<Type> &&
           !std::is_const_v<Type>)
struct CannotSave<Type> {
  static_assert(
      can_be_saved<Type>,
      "weft: this struct cannot be saved, since its members cannot be listed. Look for a reference, an "
      "anonymous union or struct, members both in it and in a base, or more than 64; or give it a function: "
      "template <class Archive> void serialize(Archive& archive) { archive(member, ...); }");
};
template <class Found>
struct Explained;
template <class Type>
struct Explained<Types<Type>> : CannotSave<Type> {};
template <class Type>
struct Explained<Types<Made<Type>>> {
  static_assert(can_be_saved<Type>, "weft: to be loaded, this type needs a default constructor");
};

template <class T>
void require_serializer() {
  if constexpr (!Savable<T>) static_cast<void>(Explained<typename Obstacle<T>::Found>());
}

/// The same as a run-time message, for a program that must compile whether or not its model can be saved.
template <class Type>
std::string obstacle_text(Types<Type> /*found*/) {
  return "the type " + std::string(type_name<Type>()) +
         " cannot be saved: give it, or the struct that holds it, a serialize function, and include "
         "<weft/checkpoint.hpp>";
}
template <class Type>
std::string obstacle_text(Types<Made<Type>> /*found*/) {
  return "the type " + std::string(type_name<Type>()) + " needs a default constructor to be loaded";
}

/// A description of a type's structure that is the same for every compiler. In a recursive type, "^1" refers to
/// the immediately enclosing type.
template <class T, class... Outer>
struct Description {
  static std::string text() {
    if constexpr ((std::is_same_v<T, Outer> || ...)) {
      std::size_t levels = 0;
      static_cast<void>(((++levels, std::is_same_v<T, Outer>) || ...));
      return '^' + std::to_string(levels);
    } else {
      return with(Serializer<T>::name(), typename Serializer<T>::Parts());
    }
  }

  template <class... Parts>
  static std::string with(std::string name, Types<Parts...> /*parts*/) {
    if constexpr (sizeof...(Parts) > 0) {
      name += '(';
      (name.append(Description<Parts, T, Outer...>::text()).append(", "), ...);
      name.resize(name.size() - 2);
      name += ')';
    }
    return name;
  }
};
template <class T, class... Outer>
struct Description<Made<T>, Outer...> : Description<T, Outer...> {};

/// A class's own name, without scopes or template arguments. Empty if it has none.
template <class T>
std::string plain_name() {
  const std::string_view name = type_name<T>().substr(0, type_name<T>().find('<'));
  return std::string(name.find_first_of("(){} ") == std::string_view::npos ? name : "");
}

/// Separate from `Archive`, so that the error is reported once, instead of for both saving and loading.
template <class... Values>
struct OnlyVariables {
  static_assert((std::is_lvalue_reference_v<Values> && ...),
                "weft: the archive was given a temporary, which loading could not fill: pass a variable");
};

/// The argument of a `serialize` function.
template <class Stream>
class Archive {
 public:
  static constexpr bool loads = Stream::loads;
  // The names that cereal and Boost use.
  using is_loading = std::bool_constant<loads>;
  using is_saving = std::bool_constant<!loads>;

  explicit Archive(Stream& opened) : stream(opened) {}

  template <class... Values>
  Archive& operator()(Values&&... values) {
    static_cast<void>(OnlyVariables<Values...>());
    (pass(values), ...);
    return *this;
  }
  template <class Value>
  Archive& operator&(Value&& value) {
    return (*this)(std::forward<Value>(value));
  }

  // The remaining members are for Weft's internal use.

  template <class T>
  void transfer(T& value) {
    Serializer<T>::transfer(*this, value);
  }

  std::uint64_t count(std::uint64_t number) { return transfer_count(stream, number); }

  void expect([[maybe_unused]] bool holds, [[maybe_unused]] const char* otherwise) const {
    if constexpr (loads) stream.expect(holds, otherwise);
  }

  /// The types that a `serialize` function passes are not known in advance. So each value is preceded by a hash
  /// of its type, and a 0 follows the last value.
  void mark(std::uint16_t wanted) {
    std::uint16_t found = wanted;
    stream.bytes(&found, sizeof found);
    if (found != wanted)
      stream.refuse("was saved with other types: a serialize function now reads other types than it wrote");
  }

  Stream& stream;

 private:
  template <class T>
  void pass([[maybe_unused]] T& value) {
    require_serializer<T>();
    if constexpr (Savable<T>) {
      static const auto own_mark = static_cast<std::uint16_t>(digest_of(Description<T>::text()) % 65'535 + 1);
      mark(own_mark);
      transfer(value);
    }
  }
};

}  // namespace weft::detail
