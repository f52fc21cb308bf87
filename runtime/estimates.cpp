// Means and confidence intervals over replications.
#include <cmath>
#include <limits>

#include "replications.hpp"
#include "student.hpp"

namespace weft::detail {
namespace {

// Welford's method, which stays accurate when the spread is small compared with the mean.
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

}  // namespace

Estimate MeanEstimator::estimate(std::span<const double> values) {
  Moments sample;
  for (const double value : values) sample.add(value);
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  if (sample.count == 0) return {0, unknown, unknown, unknown, unknown, sample.nan_count};
  if (sample.count == 1) return {1, sample.mean, unknown, unknown, unknown, sample.nan_count};
  double& critical_value = critical_values_[sample.count - 1];
  if (critical_value == 0) critical_value = student_critical_value(sample.count - 1, 0.95);
  const auto count = static_cast<double>(sample.count);
  const double deviation = std::sqrt(sample.squared_deviations / (count - 1));
  const double margin = critical_value * deviation / std::sqrt(count);
  return {sample.count, sample.mean, deviation, sample.mean - margin, sample.mean + margin, sample.nan_count};
}

std::map<std::string, Estimate> estimates_of(const std::vector<Replication>& runs) {
  std::map<std::string, std::vector<double>> samples;
  for (const Replication& run : runs) {
    for (const auto& [name, value] : run.measurements) samples[name].push_back(value);
  }
  MeanEstimator estimator;
  std::map<std::string, Estimate> estimates;
  for (const auto& [name, sample] : samples) estimates[name] = estimator.estimate(sample);
  return estimates;
}

}  // namespace weft::detail
