// The members of a plain struct, found by counting its initialisers and then binding as many names.
//
// Boost.PFR does the same, but miscounts C arrays, and stops the compiler at a struct that it cannot open. Here
// that is an answer, since every `Application` asks it of its model, whether or not it will ever save.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include "../../base/type_name.hpp"
#include "arities.hpp"

namespace weft::detail {

inline constexpr std::size_t uncountable = ~std::size_t{0};

// Initialisers that ask what a member is. None is ever called.

template <std::size_t = 0>
struct AnyValue {
  template <class Member>
  operator Member() const {
    std::abort();
  }
};

struct AnyReference {
  template <class Member>
  operator Member&() const {
    std::abort();
  }
};

/// It is refused by a member that fails `Test`, and not passed on to that member's own first one.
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

/// Only GCC needs this. There an anonymous struct differs from the unnamed type of a named member in having no
/// copy constructor, and inside a template in nothing.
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

struct IsUnionOrAnonymous {
  template <class Member>
  static constexpr bool holds = std::is_union_v<Member> || may_be_anonymous<Member>();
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

/// The first number below `End` that passes `test`, or else `uncountable`. No later one is tried.
template <std::size_t End, std::size_t Number = 0>
constexpr std::size_t first_that(auto test) {
  if constexpr (Number == End) {
    return uncountable;
  } else if constexpr (decltype(test(std::integral_constant<std::size_t, Number>()))::value) {
    return Number;
  } else {
    return first_that<End, Number + 1>(test);
  }
}

/// Counts the initialisers of an aggregate with a value for each, if a member refuses empty braces.
template <class T, class Before, class After = std::index_sequence<>>
struct Values;
template <class T, std::size_t... Before, std::size_t... After>
struct Values<T, std::index_sequence<Before...>, std::index_sequence<After...>> {
  template <class... Between>
  static constexpr bool fit = requires { T{AnyValue<Before>{}..., Between{}..., AnyValue<After>{}...}; };
  static constexpr bool fit_braces = requires { T{AnyValue<Before>{}..., {}, AnyValue<After>{}...}; };
  static constexpr bool fit_whole_members = std::is_constructible_v<T, AnyValue<Before>...>;
};
template <class T, std::size_t Before, std::size_t After = 0>
using ValuesAround = Values<T, std::make_index_sequence<Before>, std::make_index_sequence<After>>;

// An array whose elements have no default constructor takes all its values or none, so no initialiser fits it.
// But to try one, the compiler has to look at `Witness`, which leaves a definition of `was_reached` behind.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wnon-template-friend"
#pragma GCC diagnostic ignored "-Wunused-function"
#endif
template <class T>
struct Beyond {
  friend constexpr auto was_reached(Beyond);
};
#pragma GCC diagnostic pop
template <class T>
struct Reached {
  friend constexpr auto was_reached(Beyond<T> /*place*/) { return true; }
};
template <class T>
struct Witness {
  template <class Member, class Same = T, std::size_t = sizeof(Reached<Same>)>
  operator Member() const {
    std::abort();
  }
};

/// Whether a struct has more to initialise than `Start` does, which has `fit<Next>`.
template <class Start>
constexpr bool goes_on_after() {
  constexpr bool takes_a_value = Start::template fit<Witness<Start>>;
  if constexpr (takes_a_value || Start::template fit<AnyReference>) {
    return true;
  } else {
    return requires { was_reached(Beyond<Start>()); };
  }
}

template <class T, std::size_t Pairs>
struct BracesFor {
  template <class Next>
  static constexpr bool fit = Braces<Pairs>::template fit<T, Next>;
};

/// How many pairs of empty braces initialise all of `T`.
template <class T>
constexpr std::size_t count_by_braces() {
  constexpr std::size_t count = first_that<most_members + 1>([]<class At>(At) {
    return std::bool_constant<Braces<At::value>::template fit<T> && !Braces<At::value + 1>::template fit<T>>();
  });
  if constexpr (count == uncountable) {
    return uncountable;
  } else {
    return goes_on_after<BracesFor<T, count>>() ? uncountable : count;
  }
}

/// How many values do. Each element of an array takes one.
template <class T>
constexpr std::size_t count_by_values() {
  constexpr std::size_t fewer = first_that<most_members>([]<class Fewer>(Fewer) {
    return std::bool_constant<ValuesAround<T, most_members - Fewer::value>::template fit<>>();
  });
  if constexpr (fewer == uncountable) {
    return uncountable;
  } else {
    constexpr std::size_t count = most_members - fewer;
    using All = ValuesAround<T, count>;
    return All::fit_braces || goes_on_after<All>() ? uncountable : count;
  }
}

/// How many initialisers those values make from `At` on: a pair of braces stands for all of an array's.
template <class T, std::size_t At = 0, bool LastRefusedBraces = false>
constexpr std::size_t group_values() {
  constexpr std::size_t all = count_by_values<T>();
  if constexpr (At == all || all == uncountable) {
    return At == all ? 0 : uncountable;
  } else {
    constexpr std::size_t further = first_that<all - At>([]<class More>(More) {
      return std::bool_constant<ValuesAround<T, At, all - At - 1 - More::value>::fit_braces>();
    });
    constexpr bool refuses = further == uncountable;
    constexpr std::size_t rest = group_values<T, At + 1 + (refuses ? 0 : further), refuses>();
    constexpr bool may_be_array = refuses && LastRefusedBraces && !ValuesAround<T, all>::fit_whole_members;
    return may_be_array || rest == uncountable ? uncountable : 1 + rest;
  }
}

/// Of an aggregate: its bases and its own members.
template <class T>
constexpr std::size_t initialiser_count() {
  if constexpr (count_by_braces<T>() != uncountable) {
    return count_by_braces<T>();
  } else {
    return group_values<T>();
  }
}

template <class T>
constexpr std::size_t place_count() {
  if constexpr (count_by_braces<T>() != uncountable) {
    return count_by_braces<T>();
  } else {
    return count_by_values<T>();
  }
}

template <class T, std::size_t At, class Test>
constexpr bool takes_at() {
  if constexpr (At >= place_count<T>()) {
    return false;
  } else if constexpr (count_by_braces<T>() != uncountable) {
    return Braces<At>::template fit<T, ValueIf<Test>>;
  } else {
    return ValuesAround<T, At, place_count<T>() - At - 1>::template fit<ValueIf<Test>>;
  }
}

/// Whether that place is for a type that passes `Test`, and not for one that is made from anything.
template <class T, std::size_t At, class Test>
using IsAt = std::bool_constant<takes_at<T, At, Test>() && !takes_at<T, At, IsNothing>()>;

template <class T>
concept PlainStruct = std::is_class_v<T> && std::is_aggregate_v<T> &&
                      !requires { std::tuple_size<T>::value; } && initialiser_count<T>() != uncountable;

/// Names can be bound only if all the members are in one class, and none is in an anonymous one.
template <class T>
constexpr std::size_t member_count() {
  if constexpr (!PlainStruct<T>) {
    return uncountable;
  } else {
    constexpr std::size_t all = initialiser_count<T>();
    constexpr std::size_t empty_bases =
        first_that<all + 1>([]<class At>(At) { return std::negation<IsAt<T, At::value, IsEmptyBaseOf<T>>>(); });
    if constexpr (!IsAt<T, empty_bases, IsBaseOf<T>>::value) {
      const std::size_t a_union =
          first_that<place_count<T>()>([]<class At>(At) { return IsAt<T, At::value, IsUnionOrAnonymous>(); });
      return a_union == uncountable ? all - empty_bases : uncountable;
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

}  // namespace weft::detail
