#include "sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../html/text.hpp"
#include "../plot.hpp"

namespace weft::detail {
namespace {

// `share` is 0 for the least and 1 for the greatest.
double ranked_value(std::vector<double> values, double share) {
  if (values.empty() || std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
    return std::numeric_limits<double>::quiet_NaN();
  std::ranges::sort(values);
  const double rank = share * static_cast<double>(values.size() - 1);
  return (values[static_cast<std::size_t>(rank)] + values[static_cast<std::size_t>(std::ceil(rank))]) / 2;
}

Sample pair_up(Sample first, const Sample& second, double (*join)(double, double)) {
  for (std::size_t run = 0; run < first.values.size(); ++run)
    first.values[run] = join(first.values[run], second.values.at(run));
  return first;
}

std::string signed_change(double ratio) { return (ratio < 1 ? "−" : "+") + percent_text(std::abs(ratio - 1)); }

std::string with_range(std::string middle, const std::string& low, const std::string& high) {
  if (low != high) middle += fmt::format(" ({} to {})", low, high);
  return middle;
}

}  // namespace

double Sample::median() const { return ranked_value(values, 0.5); }
double Sample::least() const { return ranked_value(values, 0); }
double Sample::greatest() const { return ranked_value(values, 1); }

Sample operator/(Sample part, const Sample& whole) { return pair_up(std::move(part), whole, ratio_of); }

Sample operator-(Sample from, const Sample& less) {
  return pair_up(std::move(from), less, [](double a, double b) { return a - b; });
}

Sample operator*(double factor, Sample sample) {
  for (double& value : sample.values) value *= factor;
  return sample;
}

Sample least_of(const std::vector<Sample>& samples) {
  Sample least = samples.at(0);
  for (const Sample& sample : samples)
    least = pair_up(least, sample, [](double a, double b) { return std::isnan(a) || a < b ? a : b; });
  return least;
}

Sample greatest_of(const std::vector<Sample>& samples) {
  std::vector<Sample> negated = samples;
  for (Sample& sample : negated) sample = -1 * sample;
  return -1 * least_of(negated);
}

std::string spread_text(const Sample& sample, const std::string& unit) {
  return with_range(figure_text(sample.median()) + unit, figure_text(sample.least()),
                    figure_text(sample.greatest()));
}

std::string change_text(const Sample& ratios) {
  const double ratio = ratios.median();
  if (std::isnan(ratio)) return "unknown";
  return with_range(percent_text(std::abs(ratio - 1)) + (ratio < 1 ? " lower" : " higher"),
                    signed_change(ratios.least()), signed_change(ratios.greatest()));
}

std::string contrast_text(const Sample& sample, const Sample& other) {
  std::string text = fmt::format("{} against {}", spread_text(sample), spread_text(other));
  const double ratio = ratio_of(sample.median(), other.median());
  if (ratio >= 2) return fmt::format("{}, or {} times as much", text, figure_text(ratio));
  if (!std::isnan(ratio)) text += ", or " + change_text({{ratio}});
  return text;
}

ChartPoint chart_point(double x, const Sample& sample) {
  return {x, sample.median(), sample.least(), sample.greatest()};
}

}  // namespace weft::detail
