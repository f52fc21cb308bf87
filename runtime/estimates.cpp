// Means and confidence intervals over replications.
#include <cmath>
#include <limits>
#include <numbers>

#include "replications.hpp"

namespace weft::detail {
namespace {

// P(|T| < sqrt(degrees) tan(angle)) for Student's T: Abramowitz and Stegun, 26.7.3 and 26.7.4.
double central_probability(double angle, std::size_t degrees) {
  const bool is_odd = degrees % 2 == 1;
  const double cosine = std::cos(angle);
  double sum = 0;
  double term = is_odd ? cosine : 1;
  for (std::size_t power = degrees % 2; power + 2 <= degrees; power += 2) {
    sum += term;
    term *= cosine * cosine * static_cast<double>(power + 1) / static_cast<double>(power + 2);
  }
  return is_odd ? (angle + std::sin(angle) * sum) * 2 / std::numbers::pi : std::sin(angle) * sum;
}

// The t that |T| stays below with probability 0.95, by bisection.
double critical_value(std::size_t degrees) {
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int bit = 0; bit < 64; ++bit) {
    const double middle = (low + high) / 2;
    (central_probability(middle, degrees) < 0.95 ? low : high) = middle;
  }
  return std::sqrt(static_cast<double>(degrees)) * std::tan(low);
}

// Welford's method, which stays accurate when the spread is small beside the mean.
struct Moments {
  std::size_t count = 0;
  double mean = 0;
  double squared_deviations = 0;

  void add(double value) {
    const double deviation = value - mean;
    mean += deviation / static_cast<double>(++count);
    squared_deviations += deviation * (value - mean);
  }
};

Estimate estimate_of(const Moments& sample) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  if (sample.count == 1) return {1, sample.mean, unknown, unknown, unknown};
  const auto count = static_cast<double>(sample.count);
  const double deviation = std::sqrt(sample.squared_deviations / (count - 1));
  const double margin = critical_value(sample.count - 1) * deviation / std::sqrt(count);
  return {sample.count, sample.mean, deviation, sample.mean - margin, sample.mean + margin};
}

}  // namespace

std::map<std::string, Estimate> estimates_of(const std::vector<Replication>& runs) {
  std::map<std::string, Moments> samples;
  for (const Replication& run : runs) {
    for (const auto& [name, value] : run.measurements) samples[name].add(value);
  }
  std::map<std::string, Estimate> estimates;
  for (const auto& [name, sample] : samples) estimates[name] = estimate_of(sample);
  return estimates;
}

}  // namespace weft::detail
