// Student's t distribution, for confidence intervals.
#pragma once

#include <cstddef>
#include <map>
#include <span>

#include <weft/api/replications.hpp>

namespace weft::detail {

/// The value that |T| stays below with probability `confidence`. It takes time in proportion to `degrees`, of
/// which there must be at least 1.
double student_critical_value(std::size_t degrees, double confidence);

/// The probability that |T| is at least |t|.
double student_p_value(std::size_t degrees, double t);

/// Computes means with their 95% intervals. It remembers the critical values, which are slow to compute.
class MeanEstimator {
 public:
  /// Values that are NaN are left out.
  Estimate estimate(std::span<const double> values);

 private:
  std::map<std::size_t, double> critical_values_;  // By the degrees of freedom.
};

}  // namespace weft::detail
