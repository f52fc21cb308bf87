// Goodness of fit. The seeds are fixed, and each bound is one that a right sample breaks about once in 10^5.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include <weft/api/random.hpp>

namespace weft::test {

using Draw = std::function<double(Random&)>;
using Cdf = std::function<double(double)>;

inline double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }
inline double unit_cdf(double x) { return x; }

/// Kolmogorov and Smirnov's test.
inline testing::AssertionResult follows(const Draw& draw, const Cdf& cdf, int count = 50'000) {
  Random random(1);
  std::vector<double> levels(count);
  for (double& level : levels) {
    level = cdf(draw(random));
    if (std::isnan(level)) return testing::AssertionFailure() << "a value is out of range";
  }
  std::ranges::sort(levels);
  double gap = 0;
  for (int at = 0; at < count; ++at)
    gap = std::max({gap, levels[at] * count - at, at + 1 - levels[at] * count});
  const double statistic = gap / std::sqrt(count);
  return testing::AssertionResult(statistic < 2.5) << "sqrt(n) D is " << statistic;
}

/// The chi-square test of a draw that gives an index into `chances`. Rare neighbours are pooled.
inline testing::AssertionResult lands_in(const std::function<std::uint64_t(Random&)>& draw,
                                         const std::vector<double>& chances, int count = 100'000) {
  Random random(2);
  std::vector<int> seen(chances.size());
  for (int at = 0; at < count; ++at) {
    const std::uint64_t bin = draw(random);
    if (bin >= chances.size() || chances[bin] == 0) return testing::AssertionFailure() << bin << " was drawn";
    ++seen[bin];
  }
  double chi_square = 0;
  double freedom = -1;
  double expected = 0;
  double observed = 0;
  double rest = count;
  for (std::size_t bin = 0; bin < chances.size(); ++bin) {
    expected += chances[bin] * count;
    rest -= chances[bin] * count;
    observed += seen[bin];
    if (std::min(expected, rest) < 20 && bin + 1 < chances.size()) continue;
    chi_square += (observed - expected) * (observed - expected) / expected;
    ++freedom;
    expected = observed = 0;
  }
  // The cube root of a chi-square value is close to normal.
  const double variance = 2 / (9 * freedom);
  const double z = (std::cbrt(chi_square / freedom) - 1 + variance) / std::sqrt(variance);
  return testing::AssertionResult(z < 4.3) << "chi-square is " << chi_square << " on " << freedom << " degrees";
}

inline std::vector<double> equal_chances(std::size_t bins) {
  std::vector<double> chances(bins, 1 / static_cast<double>(bins));
  return chances;
}

}  // namespace weft::test
