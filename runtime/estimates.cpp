// Means and confidence intervals over replications.
#include <cmath>
#include <limits>

#include "replications.hpp"
#include "student.hpp"

namespace weft::detail {
namespace {

// Welford's method, which stays accurate when the spread is small beside the mean.
struct Moments {
  std::size_t count = 0;
  double mean = 0;
  double squared_deviations = 0;
  std::size_t nan_count = 0;

  void add(double value) {
    if (std::isnan(value)) {
      ++nan_count;
      return;
    }
    const double deviation = value - mean;
    mean += deviation / static_cast<double>(++count);
    squared_deviations += deviation * (value - mean);
  }
};

Estimate estimate_of(const Moments& sample) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  if (sample.count == 0) return {0, unknown, unknown, unknown, unknown, sample.nan_count};
  if (sample.count == 1) return {1, sample.mean, unknown, unknown, unknown, sample.nan_count};
  const auto count = static_cast<double>(sample.count);
  const double deviation = std::sqrt(sample.squared_deviations / (count - 1));
  const double margin = student_critical_value(sample.count - 1, 0.95) * deviation / std::sqrt(count);
  return {sample.count, sample.mean, deviation, sample.mean - margin, sample.mean + margin, sample.nan_count};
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
