#include "scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "text.hpp"

namespace weft::detail {
namespace {

constexpr double most_intervals = 6;

// The least of 1, 2 and 5 times a power of ten that is at least `step`.
double round_step(double step) {
  const double power = std::pow(10, std::floor(std::log10(step)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= step) return factor * power;
  }
  return 10 * power;
}

}  // namespace

AxisScale AxisScale::covering(const std::vector<double>& values, double linear_span) {
  const double least = values.empty() ? 0 : std::ranges::min(values);
  const double greatest = values.empty() ? 0 : std::ranges::max(values);
  AxisScale scale;
  scale.is_logarithmic_ = least > 0 && greatest > linear_span * least;
  const double low = scale.is_logarithmic_ ? std::log10(least) : 0;
  const double high = greatest > 0 ? scale.stretched(greatest) : 1;
  const double even_step = (high - low) / most_intervals;
  const double step = scale.is_logarithmic_ ? std::ceil(even_step) : round_step(even_step);
  scale.start_ = std::floor(low / step) * step;
  const int intervals = static_cast<int>(std::ceil((high - scale.start_) / step - 1e-9));
  scale.end_ = scale.start_ + intervals * step;
  for (int index = 0; index <= intervals; ++index) {
    const double place = scale.start_ + index * step;
    const double value = scale.is_logarithmic_ ? std::pow(10, place) : place;
    // If other ticks have an SI prefix, 5,000 is written as 5 k too.
    const bool takes_prefix = value >= 1000 && value < 10'000 && greatest > 8000;
    scale.ticks_.push_back({value, takes_prefix ? figure_text(value / 1000) + "\u00A0k" : figure_text(value)});
  }
  return scale;
}

AxisScale AxisScale::around(const std::vector<double>& values) {
  // Within these bounds, no step or span overflows or vanishes.
  constexpr double largest = 1e300;
  constexpr double least_span = 1e-300;
  double low = values.empty() ? 0 : std::clamp(std::ranges::min(values), -largest, largest);
  double high = values.empty() ? 1 : std::clamp(std::ranges::max(values), -largest, largest);
  if (const double size = std::max(std::abs(low), std::abs(high));
      high - low <= std::max(size * 1e-6, least_span)) {
    const double margin = size > least_span ? size / 10 : 1;
    low -= margin;
    high += margin;
  }
  const double step = round_step((high - low) / most_intervals);
  const double first = std::floor(low / step + 1e-9);
  const int intervals = static_cast<int>(std::ceil(high / step - 1e-9) - first);
  AxisScale scale;
  scale.start_ = first * step;
  scale.end_ = (first + intervals) * step;
  for (int index = 0; index <= intervals; ++index) {
    const double value = (first + index) * step;
    // Three digits cannot tell the ticks of a narrow range apart.
    const bool needs_digits = std::max(-scale.start_, scale.end_) > 99 * step;
    scale.ticks_.push_back({value, needs_digits ? fmt::format("{:.8g}", value) : figure_text(value)});
  }
  return scale;
}

AxisScale AxisScale::through(std::vector<double> values) {
  const std::set<double> distinct(values.begin(), values.end());
  values.assign(distinct.begin(), distinct.end());
  if (values.empty()) return {};
  const double least = values.front();
  const double greatest = values.back();
  const double middle = (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
  AxisScale scale;
  scale.is_logarithmic_ = least > 0 && greatest >= 8 * least && middle < 0.35 * (least + greatest);
  const double span = scale.stretched(greatest) - scale.stretched(least);
  const double margin = span > 0 ? span / 25 : std::max(1.0, std::abs(least));
  scale.start_ = scale.stretched(least) - margin;
  scale.end_ = scale.stretched(greatest) + margin;
  for (const double value : values) {
    if (scale.ticks_.empty() || scale.share(value) - scale.share(scale.ticks_.back().value) > 0.08)
      scale.ticks_.push_back({value, figure_text(value)});
  }
  return scale;
}

AxisScale AxisScale::of_names(const std::vector<std::string>& names) {
  AxisScale scale;
  scale.start_ = -0.5;
  scale.end_ = static_cast<double>(names.size()) - 0.5;
  const std::size_t stride = (names.size() + 7) / 8;
  for (std::size_t index = 0; index < names.size(); index += stride)
    scale.ticks_.push_back({static_cast<double>(index), shortened(names[index], 62 * stride / names.size())});
  return scale;
}

double AxisScale::share(double value) const { return (stretched(value) - start_) / (end_ - start_); }

double AxisScale::stretched(double value) const { return is_logarithmic_ ? std::log10(value) : value; }

}  // namespace weft::detail
