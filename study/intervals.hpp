// Confidence intervals for event rates and for their ratios. They are computed from the logarithms of the
// rates, because a machine's noise multiplies the rate instead of adding to it.
#pragma once

#include <limits>
#include <span>

#include "../formats/json/value.hpp"

namespace weft::detail {

struct Interval {
  double value = std::numeric_limits<double>::quiet_NaN();
  double low = std::numeric_limits<double>::quiet_NaN();  ///< Like `high`, NaN if there are too few runs.
  double high = std::numeric_limits<double>::quiet_NaN();

  [[nodiscard]] bool has_bounds() const { return low <= high; }
  /// 0.02 if `high` is 2% above `value`.
  [[nodiscard]] double relative_width() const { return (high / value) - 1; }
};

inline constexpr double usual_confidence = 0.95;

/// The geometric mean of rates that were measured one after the other, with Student's interval. Neighbouring
/// runs are alike when the machine's speed drifts, so more than five are first averaged in five batches.
Interval mean_rate(std::span<const double> rates);

/// The mean of `other` divided by that of `first`, with Student's two-sample interval. That pools the two
/// variances, which are equal if nothing has changed.
Interval rate_ratio(std::span<const double> first, std::span<const double> other,
                    double confidence = usual_confidence);

/// `value`, `low` and `high`.
Fields interval_fields(const Interval& interval);

}  // namespace weft::detail
