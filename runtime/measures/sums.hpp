// What the statistics share: sums that keep their rounding error, and the refusal of bad values.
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
  const Sum terms = other;  // It may be `sum`.
  add_to(sum, terms.rounded);
  sum.error += terms.error;
}

inline double total_of(const Sum& sum) { return sum.rounded + sum.error; }

/// What `+=` would have given, for figures that must stay the same to the last digit.
struct RoundedSums {
  static double of(const Tally& tally) { return tally.sum_.rounded; }
  /// Up to its last change.
  static double of(const TimeAverage& average) { return average.area_.rounded; }
};

}  // namespace weft::detail
