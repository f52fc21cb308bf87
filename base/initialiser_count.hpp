// Counts the bases and direct members of an aggregate, by finding out which initialiser lists it accepts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <type_traits>
#include <utility>

#include "arities.hpp"

namespace weft::detail {

inline constexpr std::size_t uncountable = ~std::size_t{0};

// Probe initialisers, which convert to the type of a member. The conversions are never called.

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

/// The first number below `End` that passes `test`, or else `uncountable`. `test` is not instantiated for later
/// numbers.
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

// If a member cannot be initialised from empty braces, the aggregate's initialisers are counted with
// `AnyValue`s instead. Each element of an array takes one value, so there may be far more values than members.
inline constexpr std::size_t most_initial_values = 4096;

/// For expanding a pack into values that are all of one type.
template <std::size_t Index>
using ValueAt = AnyValue<0 * Index>;

/// Tests which initialisers `T` accepts between two sequences of `AnyValue`s, whose lengths are those of
/// `Before` and `After`.
template <class T, class Before, class After = std::index_sequence<>>
struct Values;
template <class T, std::size_t... Before, std::size_t... After>
struct Values<T, std::index_sequence<Before...>, std::index_sequence<After...>> {
  template <class... Between>
  static constexpr bool fit = requires { T{ValueAt<Before>{}..., Between{}..., ValueAt<After>{}...}; };
  template <std::size_t... Inner>
  static constexpr bool fit_list(std::index_sequence<Inner...> /*values*/) {
    return requires { T{ValueAt<Before>{}..., {ValueAt<Inner>{}...}, ValueAt<After>{}...}; };
  }

  /// The same test, with a pair of empty braces between the two sequences.
  struct WithBraces {
    template <class... Next>
    static constexpr bool fit = requires { T{ValueAt<Before>{}..., {}, ValueAt<After>{}..., Next{}...}; };
  };
};
template <class T, std::size_t Before, std::size_t After = 0>
using ValuesAround = Values<T, std::make_index_sequence<Before>, std::make_index_sequence<After>>;

// An array whose elements have no default constructor must be given all its values, so no single extra
// initialiser compiles, and the array would go unnoticed. However, to try a `Witness` as its initialiser, the
// compiler has to instantiate the conversion's signature. That defines `was_reached`, which can be detected
// afterwards.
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

/// Whether the struct has more members after the initialisers of `Start`. `Start` must provide `fit<Next>`.
template <class Start>
constexpr bool has_members_after() {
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

/// The number of pairs of empty braces that initialise all of `T`.
template <class T>
constexpr std::size_t count_by_braces() {
  constexpr std::size_t count = first_that<most_members + 1>([]<class At>(At) {
    return std::bool_constant<Braces<At::value>::template fit<T> && !Braces<At::value + 1>::template fit<T>>();
  });
  if constexpr (count == uncountable) {
    return uncountable;
  } else {
    return has_members_after<BracesFor<T, count>>() ? uncountable : count;
  }
}

/// Families of initialiser lists for `T` that end in a variable number of values. `With<Count>` is the list
/// that ends in `Count` values, and provides `fit<Next...>`.
template <class T>
struct OnlyValues {
  template <std::size_t Count>
  using With = ValuesAround<T, Count>;
};
template <class T, std::size_t Before>
struct ValuesAfterBraces {
  template <std::size_t Count>
  using With = typename ValuesAround<T, Before, Count>::WithBraces;
};

/// The largest count below `End` for which the list of `Lists` compiles. A shorter list need not compile too,
/// so every count is tried, from the top.
template <class Lists, std::size_t End>
constexpr std::size_t most_that_fit() {
  constexpr std::size_t fewer = first_that<End>([]<class Fewer>(Fewer) {
    return std::bool_constant<Lists::template With<End - 1 - Fewer::value>::template fit<>>();
  });
  return fewer == uncountable ? uncountable : End - 1 - fewer;
}

/// The same by bisection, for long lists. The list of `Low` values must compile. The caller must check that no
/// members remain after the resulting list, because the result is wrong if any do.
template <class Lists, std::size_t Low, std::size_t End>
constexpr std::size_t bisect_fitting() {
  constexpr std::size_t middle = std::min((Low + End) / 2, 2 * Low + most_members);
  if constexpr (Low + 1 >= End) {
    return Low;
  } else if constexpr (Lists::template With<middle>::template fit<>) {
    return bisect_fitting<Lists, middle, End>();
  } else {
    return bisect_fitting<Lists, Low, middle>();
  }
}

/// The number of `AnyValue`s that initialise all of `T`.
template <class T>
constexpr std::size_t count_by_values() {
  constexpr std::size_t count = [] {
    if constexpr (ValuesAround<T, most_members + 1>::template fit<>) {
      return bisect_fitting<OnlyValues<T>, most_members + 1, most_initial_values + 1>();
    } else {
      return most_that_fit<OnlyValues<T>, most_members + 1>();
    }
  }();
  if constexpr (count == uncountable || count == 0) {
    return uncountable;
  } else {
    using All = ValuesAround<T, count>;
    return All::WithBraces::template fit<> || has_members_after<All>() ? uncountable : count;
  }
}

/// Whether value number `At` begins an array of `Length` elements that cannot be initialised from empty braces.
/// Such an array accepts a braced list of exactly that length, which then replaces `Length` values. If a class
/// accepts such a list, the list replaces only one value.
template <class T, std::size_t At, std::size_t Length>
constexpr bool is_array_at() {
  constexpr std::size_t left = count_by_values<T>() - At;
  constexpr auto list = std::make_index_sequence<Length>();
  if constexpr (ValuesAround<T, At, left - Length>::fit_list(list)) {
    return !ValuesAround<T, At, left - 1>::fit_list(list);
  } else {
    return false;
  }
}

/// The number of values taken by the member that begins at value number `At`, if it does not accept empty
/// braces.
template <class T, std::size_t At>
constexpr std::size_t extent_without_braces() {
  constexpr std::size_t beyond_two = first_that<std::min(count_by_values<T>() - At - 1, most_members)>(
      []<class More>(More) { return std::bool_constant<is_array_at<T, At, 2 + More::value>()>(); });
  return beyond_two == uncountable ? 1 : 2 + beyond_two;
}

/// The same for a member that accepts empty braces, which replace all the values of an array. Returns 0 if it
/// does not accept them.
template <class T, std::size_t At>
constexpr std::size_t extent_with_braces() {
  using Lists = ValuesAfterBraces<T, At>;
  constexpr std::size_t left = count_by_values<T>() - At;
  if constexpr (Lists::template With<left - 1>::template fit<>) {
    return 1;
  } else if constexpr (count_by_values<T>() <= most_members) {
    constexpr std::size_t after = most_that_fit<Lists, left - 1>();
    return after == uncountable ? 0 : left - after;
  } else if constexpr (Lists::template With<0>::template fit<>) {
    constexpr std::size_t after = bisect_fitting<Lists, 0, left - 1>();
    return has_members_after<typename Lists::template With<after>>() ? uncountable : left - after;
  } else {
    // The list may have failed because a later member needs a value.
    return requires { T{}; } ? 0 : uncountable;
  }
}

template <class T, std::size_t At>
concept RefusesBracesAt = (At < count_by_values<T>()) && (extent_with_braces<T, At>() == 0);

template <class T, std::size_t At>
constexpr std::size_t extent_at() {
  if constexpr (extent_with_braces<T, At>() != 0) {
    return extent_with_braces<T, At>();
  } else if constexpr (RefusesBracesAt<T, At + 1>) {  // The next value may be another element of an array.
    return extent_without_braces<T, At>();
  } else {
    return 1;
  }
}

/// The index of the first value of member number `Member`. For one past the last member, it is the total number
/// of values.
template <class T, std::size_t Member>
constexpr std::size_t first_value_of() {
  if constexpr (Member == 0) {
    return 0;
  } else if constexpr (constexpr std::size_t last = first_value_of<T, Member - 1>();
                       last >= count_by_values<T>()) {
    return uncountable;
  } else {
    return extent_at<T, last>() == uncountable ? uncountable : last + extent_at<T, last>();
  }
}

/// The number of an aggregate's bases and direct members.
template <class T>
constexpr std::size_t initialiser_count() {
  if constexpr (count_by_braces<T>() != uncountable) {
    return count_by_braces<T>();
  } else if constexpr (count_by_values<T>() == uncountable) {
    return uncountable;
  } else {
    return first_that<most_members + 1>([]<class At>(At) {
      return std::bool_constant<first_value_of<T, At::value>() == count_by_values<T>()>();
    });
  }
}

}  // namespace weft::detail
