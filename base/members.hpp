// Reflection over the members of an aggregate. It works out from the struct's initialisers how many members
// there are, and then uses a structured binding with that many names.
//
// Boost.PFR does the same, but it miscounts C arrays, and gives a hard compile error for a struct that it does
// not support. Here such a struct is just reported as `uncountable`. That is necessary because check mode and
// every `Application` inspect a model's types, even if the result is never used.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <string_view>
#include <tuple>
#include <type_traits>

#include "initialiser_count.hpp"
#include "type_name.hpp"

namespace weft::detail {

/// An initialiser that converts only to types that pass `Test`. The private conversion makes the initialisation
/// fail for any other member. Without it, brace elision would try that member's own first member.
template <class Test>
struct ValueIf {
  template <class Member>
    requires(Test::template holds<Member>)
  operator Member() const {
    std::abort();
  }

 private:
  template <class Member>
    requires(!Test::template holds<Member>)
  operator Member() const {
    std::abort();
  }
};

template <class T>
constexpr std::size_t member_count();

/// Only GCC needs this. In GCC, the only difference between an anonymous struct and the unnamed type of a named
/// member is that the former has no copy constructor. Inside a template there is no difference at all.
template <class T>
constexpr bool may_be_anonymous() {
  constexpr std::string_view unnamed = "<unnamed ";
  if constexpr (std::is_class_v<T> && type_name<T>().starts_with(unnamed)) {
    const std::string_view with_scopes = __PRETTY_FUNCTION__;
    const bool is_in_template = with_scopes.find('<') < with_scopes.find(unnamed);
    return is_in_template || (std::is_trivially_copyable_v<T> && !std::is_copy_constructible_v<T>);
  } else {
    return false;
  }
}

/// GCC spells such a type `<unnamed union>`, and Clang spells it `(anonymous union at FILE:LINE:COLUMN)`.
template <class T>
concept UnnamedUnion = std::is_union_v<T> && (qualified_type_name<T>().ends_with(" union>") ||
                                              qualified_type_name<T>().ends_with(')'));

struct MayBeAnonymous {
  template <class Member>
  static constexpr bool holds = UnnamedUnion<Member> || may_be_anonymous<Member>();
};
struct IsNothing {
  template <class Member>
  static constexpr bool holds = false;
};
template <class T>
struct IsBaseOf {
  template <class Base>
  static constexpr bool holds = std::is_base_of_v<Base, T> && !std::is_same_v<Base, T>;
};
template <class T>
struct IsEmptyBaseOf {
  template <class Base>
  static constexpr bool holds = IsBaseOf<T>::template holds<Base> && std::is_empty_v<Base>;
};
template <std::size_t Count>
struct HasMembers {
  template <class Base>
  static constexpr bool holds = member_count<Base>() == Count;
};

template <class T, std::size_t At, class Test>
constexpr bool takes_at() {
  if constexpr (At >= initialiser_count<T>()) {
    return false;
  } else if constexpr (count_by_braces<T>() != uncountable) {
    return Braces<At>::template fit<T, ValueIf<Test>>;
  } else {
    constexpr std::size_t before = first_value_of<T, At>();
    return ValuesAround<T, before, count_by_values<T>() - before - 1>::template fit<ValueIf<Test>>;
  }
}

/// Whether initialiser number `At` is for a type that passes `Test`. Types that can be constructed from
/// anything are excluded.
template <class T, std::size_t At, class Test>
using IsAt = std::bool_constant<takes_at<T, At, Test>() && !takes_at<T, At, IsNothing>()>;

template <class T>
concept PlainStruct = std::is_class_v<T> && std::is_aggregate_v<T> &&
                      !requires { std::tuple_size<T>::value; } && initialiser_count<T>() != uncountable;

/// A structured binding requires that all members belong to one class, and that none is in an anonymous struct
/// or union.
template <class T>
constexpr std::size_t member_count() {
  if constexpr (!PlainStruct<T>) {
    return uncountable;
  } else {
    constexpr std::size_t all = initialiser_count<T>();
    constexpr std::size_t empty_bases =
        first_that<all + 1>([]<class At>(At) { return std::negation<IsAt<T, At::value, IsEmptyBaseOf<T>>>(); });
    if constexpr (!IsAt<T, empty_bases, IsBaseOf<T>>::value) {
      const std::size_t anonymous =
          first_that<all>([]<class At>(At) { return IsAt<T, At::value, MayBeAnonymous>(); });
      return anonymous == uncountable ? all - empty_bases : uncountable;
    } else if constexpr (all == empty_bases + 1) {
      return first_that<most_members + 1>(
          []<class Count>(Count) { return IsAt<T, empty_bases, HasMembers<Count::value>>(); });
    } else {
      return uncountable;
    }
  }
}

template <class T>
using BindingOf = Binding<member_count<T>()>;

template <class T>
concept HasBindableMembers = member_count<T>() != uncountable && member_count<T>() > 0 &&
                             std::is_invocable_v<decltype(BindingOf<T>::probe()), T&>;

/// A struct of the user's, to whose members references can be bound. One with an alignment of 1 may be packed,
/// and its members misaligned.
template <class T>
concept InspectableStruct = !StandardClass<T> && alignof(T) != 1 && HasBindableMembers<T>;

}  // namespace weft::detail
