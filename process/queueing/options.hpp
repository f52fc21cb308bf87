// What a request can ask for.
#pragma once

#include <cstdint>
#include <limits>
#include <type_traits>

namespace weft {
namespace detail {

inline constexpr double no_limit = std::numeric_limits<double>::infinity();

/// A `double` that braces initialise from a number of any type. They would refuse an `int` for a plain one.
///
/// GCC 12 keeps all the temporaries of a `co_await` expression in the coroutine's frame, so options should be
/// small. That is why this is packed, and why a default value is made by `default_of`, which needs no
/// temporary.
class [[gnu::packed, gnu::aligned(4)]] AnyNumber {
 public:
  template <class Value>
    requires(std::is_arithmetic_v<Value> || std::is_enum_v<Value>)
  constexpr AnyNumber(Value value) : value_(static_cast<double>(value)) {}
  constexpr operator double() const { return value_; }

 private:
  double value_;
};

consteval AnyNumber default_of(double value) { return value; }

/// Throws `std::invalid_argument` with the text "`rule`, not `value`".
[[noreturn, gnu::cold]] void reject_number(const char* rule, double value);

}  // namespace detail

/// Identifies a request to a `ResourceQueue`, and is safe to use after that has ended. `RequestId{}` is none.
enum class RequestId : std::uint64_t {};

struct RequestOptions {
  detail::AnyNumber amount{1};    ///< A whole number, from 1 to the capacity.
  detail::AnyNumber priority{0};  ///< A lower one comes first.
  bool preempt = false;           ///< Whether it may take units from holders whose priority number is higher.
};

}  // namespace weft
