#include "intervals.hpp"

#include <algorithm>
#include <cmath>

#include "../runtime/student.hpp"

namespace weft::detail {
namespace {

// Fewer batches would widen every interval, and more would be too short to span a slow drift.
constexpr std::size_t most_batches = 5;

double mean_logarithm(std::span<const double> rates) {
  double sum = 0;
  for (const double rate : rates) sum += std::log(rate);
  return sum / static_cast<double>(rates.size());
}

struct BatchedLogarithms {
  explicit BatchedLogarithms(std::span<const double> rates)
      : mean(mean_logarithm(rates)), batches(std::min(rates.size(), most_batches)) {
    for (std::size_t batch = 0; batch < batches; ++batch) {
      const std::size_t begin = batch * rates.size() / batches;
      const std::size_t size = ((batch + 1) * rates.size() / batches) - begin;
      squares += static_cast<double>(size) * std::pow(mean_logarithm(rates.subspan(begin, size)) - mean, 2);
    }
  }

  double mean;
  std::size_t batches;
  double squares = 0;  // Divided by `batches - 1`, it estimates the variance of the mean times the runs.
};

Interval interval_around(double logarithm, double squares, std::size_t degrees, double confidence) {
  if (!std::isfinite(logarithm)) return {};
  if (degrees == 0) return {std::exp(logarithm)};
  const double margin =
      student_critical_value(degrees, confidence) * std::sqrt(squares / static_cast<double>(degrees));
  return {std::exp(logarithm), std::exp(logarithm - margin), std::exp(logarithm + margin)};
}

}  // namespace

Interval mean_rate(std::span<const double> rates) {
  if (rates.empty()) return {};
  const BatchedLogarithms logs(rates);
  return interval_around(logs.mean, logs.squares / static_cast<double>(rates.size()), logs.batches - 1,
                         usual_confidence);
}

Interval rate_ratio(std::span<const double> first, std::span<const double> other, double confidence) {
  if (first.empty() || other.empty()) return {};
  const BatchedLogarithms one(first);
  const BatchedLogarithms two(other);
  const double weight = (1 / static_cast<double>(first.size())) + (1 / static_cast<double>(other.size()));
  const std::size_t degrees = std::min(one.batches, two.batches) > 1 ? one.batches + two.batches - 2 : 0;
  return interval_around(two.mean - one.mean, (one.squares + two.squares) * weight, degrees, confidence);
}

Fields interval_fields(const Interval& interval) {
  return {{"value", interval.value}, {"low", interval.low}, {"high", interval.high}};
}

}  // namespace weft::detail
