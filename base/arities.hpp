// Brace initialisation and structured bindings for structs of 1 to 64 members. C++20 cannot express either for
// a variable number of members, so macros write out each case.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>

#include <weft/api/errors.hpp>

namespace weft::detail {

inline constexpr std::size_t most_members = 64;

/// `fit<T, Next...>` is true if `T` can be initialised from `Count` pairs of empty braces followed by values of
/// the types `Next`. Each pair of braces initialises one whole member, even if that is an array.
template <std::size_t Count>
struct Braces {
  template <class T, class... Next>
  static constexpr bool fit = Count == 0 && requires { T{Next{}...}; };
};

/// Structured bindings for an object with `Count` members. `tie(object)` returns references to the members, or
/// void if some are bit-fields. `show(object, visit)` passes them to `visit` as const. Both are hard compile
/// errors unless the result of `probe()` is invocable with the object. With GCC, `probe()` cannot detect that
/// error.
template <std::size_t Count>
struct Binding;

// Clang before 16 cannot detect bit-fields at compile time, and passes a copy for each, so they are detected
// here by their addresses. Const members cannot be detected here, so the caller requires an assignable object.
template <class... Members>
std::tuple<Members&...> tie_within(const auto& object, const Members&... members) {
  const auto place = [](const auto& part) { return reinterpret_cast<std::uintptr_t>(std::addressof(part)); };
  if (((place(members) - place(object) >= sizeof object) || ...))
    throw CheckpointError("with Clang before 16, a struct with bit-fields needs a serialize function");
  return {const_cast<Members&>(members)...};
}

/// Whether `tie` always gives `void` for a struct with bit-fields, and so never throws.
#if defined(__clang__) && __clang_major__ < 16
inline constexpr bool ties_safely = false;
#else
inline constexpr bool ties_safely = true;
#endif

// clang-format off
#define WEFT_DETAIL_BIND(...) [[maybe_unused]] auto& [__VA_ARGS__] = object  // NOLINT(bugprone-macro-parentheses)
#ifdef __clang__
#define WEFT_DETAIL_IF_BOUND(...) decltype(__extension__({ WEFT_DETAIL_BIND(__VA_ARGS__); void(); }))
#else
#define WEFT_DETAIL_IF_BOUND(...) void
#endif
#if defined(__clang__) && __clang_major__ < 16
#define WEFT_DETAIL_TIE(...) if constexpr (requires { object = std::move(object); }) return tie_within(object, __VA_ARGS__)
#else
#define WEFT_DETAIL_TIE(...) if constexpr (requires { std::tie(__VA_ARGS__); }) return std::tie(__VA_ARGS__)
#endif
#define WEFT_DETAIL_BRACES(count, ...)                                        \
  template <>                                                                 \
  struct Braces<(count) + 1> {                                                \
    template <class T, class... Next>                                         \
    static constexpr bool fit = requires { T{__VA_ARGS__, Next{}...}; };      \
  };
#define WEFT_DETAIL_BINDING(count, ...)                                                                     \
  template <>                                                                                               \
  struct Binding<(count) + 1> {                                                                             \
    static auto probe() { return []([[maybe_unused]] auto& object) -> WEFT_DETAIL_IF_BOUND(__VA_ARGS__) {}; } \
    static auto tie(auto& object) { WEFT_DETAIL_BIND(__VA_ARGS__); WEFT_DETAIL_TIE(__VA_ARGS__); }          \
    static auto show(const auto& object, auto visit) { WEFT_DETAIL_BIND(__VA_ARGS__); return visit(__VA_ARGS__); } \
  };
// Calls `make` once for each count from 1 to 64. The arguments are the count minus 1, in octal, and that many
// items.
#define WEFT_DETAIL_ROW(item, r) item(r##0), item(r##1), item(r##2), item(r##3), item(r##4), item(r##5), item(r##6), item(r##7),
#define WEFT_DETAIL_EIGHT(make, item, r, ...)                                                              \
  make(0##r##0, __VA_ARGS__ item(r##0))                                                                    \
  make(0##r##1, __VA_ARGS__ item(r##0), item(r##1))                                                        \
  make(0##r##2, __VA_ARGS__ item(r##0), item(r##1), item(r##2))                                            \
  make(0##r##3, __VA_ARGS__ item(r##0), item(r##1), item(r##2), item(r##3))                                \
  make(0##r##4, __VA_ARGS__ item(r##0), item(r##1), item(r##2), item(r##3), item(r##4))                    \
  make(0##r##5, __VA_ARGS__ item(r##0), item(r##1), item(r##2), item(r##3), item(r##4), item(r##5))        \
  make(0##r##6, __VA_ARGS__ item(r##0), item(r##1), item(r##2), item(r##3), item(r##4), item(r##5), item(r##6)) \
  make(0##r##7, __VA_ARGS__ item(r##0), item(r##1), item(r##2), item(r##3), item(r##4), item(r##5), item(r##6), item(r##7))
#define WEFT_DETAIL_TWO_ROWS(item, r, s) WEFT_DETAIL_ROW(item, r) WEFT_DETAIL_ROW(item, s)
#define WEFT_DETAIL_SIXTEEN(make, item, r, s, ...) \
  WEFT_DETAIL_EIGHT(make, item, r, __VA_ARGS__) WEFT_DETAIL_EIGHT(make, item, s, __VA_ARGS__ WEFT_DETAIL_ROW(item, r))
#define WEFT_DETAIL_THIRTY_TWO(make, item, r, s, t, u, ...) \
  WEFT_DETAIL_SIXTEEN(make, item, r, s, __VA_ARGS__) WEFT_DETAIL_SIXTEEN(make, item, t, u, __VA_ARGS__ WEFT_DETAIL_TWO_ROWS(item, r, s))
#define WEFT_DETAIL_ALL(make, item)                \
  WEFT_DETAIL_THIRTY_TWO(make, item, 0, 1, 2, 3, ) \
  WEFT_DETAIL_THIRTY_TWO(make, item, 4, 5, 6, 7, WEFT_DETAIL_TWO_ROWS(item, 0, 1) WEFT_DETAIL_TWO_ROWS(item, 2, 3))
#define WEFT_DETAIL_EMPTY(number) {}
#define WEFT_DETAIL_NAME(number) member##number

WEFT_DETAIL_ALL(WEFT_DETAIL_BRACES, WEFT_DETAIL_EMPTY)
WEFT_DETAIL_ALL(WEFT_DETAIL_BINDING, WEFT_DETAIL_NAME)
// clang-format on

#undef WEFT_DETAIL_BIND
#undef WEFT_DETAIL_IF_BOUND
#undef WEFT_DETAIL_TIE
#undef WEFT_DETAIL_BRACES
#undef WEFT_DETAIL_BINDING
#undef WEFT_DETAIL_ROW
#undef WEFT_DETAIL_EIGHT
#undef WEFT_DETAIL_TWO_ROWS
#undef WEFT_DETAIL_SIXTEEN
#undef WEFT_DETAIL_THIRTY_TWO
#undef WEFT_DETAIL_ALL
#undef WEFT_DETAIL_EMPTY
#undef WEFT_DETAIL_NAME

}  // namespace weft::detail
