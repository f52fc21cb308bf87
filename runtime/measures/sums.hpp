// Helpers for the statistics classes: compensated sums, which track their rounding error, and checks of
// arguments.
#pragma once

#include <cmath>
#include <limits>

#include <weft/api/statistics.hpp>

namespace weft::detail {

inline constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

[[noreturn]] void reject_value(const char* rule, double value);

inline void require_finite(const char* rule, double value) {
  if (!std::isfinite(value)) reject_value(rule, value);
}

inline void add_to(Sum& sum, double term) {
  const double rounded = sum.rounded + term;
  const double taken = rounded - sum.rounded;
  sum.error += (sum.rounded - (rounded - taken)) + (term - taken);
  sum.rounded = rounded;
}

inline void add_to(Sum& sum, const Sum& other) {
  const Sum terms = other;  // A copy, because `other` may be `sum` itself.
  add_to(sum, terms.rounded);
  sum.error += terms.error;
}

inline double total_of(const Sum& sum) { return sum.rounded + sum.error; }

/// The uncompensated sums that a plain `+=` would give, for results that must not change in the last digit.
struct RoundedSums {
  static double of(const Tally& tally) { return tally.sum_.rounded; }
  /// The area up to the last change of the value.
  static double of(const TimeAverage& average) { return average.area_.rounded; }
};

}  // namespace weft::detail
