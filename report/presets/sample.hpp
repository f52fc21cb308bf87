// The values of one figure in several runs. Its spread is the range from the least value to the greatest.
#pragma once

#include <string>
#include <vector>

#include "../html/charts.hpp"

namespace weft::detail {

/// The samples of one experiment list their seeds and repeats in the same order, so arithmetic pairs
/// corresponding runs. A confidence interval can be represented as the sample {low, mean, high}.
struct Sample {
  std::vector<double> values{};

  // Each returns NaN if there are no values, or if any value is NaN.
  [[nodiscard]] double median() const;
  [[nodiscard]] double least() const;
  [[nodiscard]] double greatest() const;
};

// Element-wise operations. Both samples must have the same size.
Sample operator/(Sample part, const Sample& whole);
Sample operator-(Sample from, const Sample& less);
Sample operator*(double factor, Sample sample);

/// The element-wise minimum of `samples`, which must not be empty.
Sample least_of(const std::vector<Sample>& samples);
Sample greatest_of(const std::vector<Sample>& samples);

/// "12.3 µs (11.9 to 13)": the median, and the spread if it shows in three digits.
std::string spread_text(const Sample& sample, const std::string& unit = {});

/// "12.3% lower (−14.0% to −9.9%)" for ratios around 0.877.
std::string change_text(const Sample& ratios);

/// Such as "8.8 (8.6 to 8.9) against 10 (9.9 to 10.3), or 12.0% lower". The last part is left out if `other` is
/// 0.
std::string contrast_text(const Sample& sample, const Sample& other);

/// The median at `x`, with whiskers over the spread.
ChartPoint chart_point(double x, const Sample& sample);

}  // namespace weft::detail
