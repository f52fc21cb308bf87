// The updates of Youngs and Cramer (1971) and of Chan, Golub and LeVeque (1979), on compensated sums. A running
// mean is not used, because it stops changing once a new value's contribution falls below its last digit.
#include <algorithm>
#include <cmath>

#include "sums.hpp"

namespace weft {

// Returns count × (value − mean). The fused multiply-add avoids cancellation if `value` is close to the mean.
double Tally::excess_of(double value) const {
  return std::fma(static_cast<double>(count_), value, -sum_.rounded) - sum_.error;
}

void Tally::add(double value) {
  detail::require_finite("Tally::add: the value must be finite", value);
  if (count_ > 0) {
    const auto count = static_cast<double>(count_);
    const double excess = excess_of(value);
    add_to(squares_, excess * (excess / (count * (count + 1))));
  }
  ++count_;
  add_to(sum_, value);
  min_ = std::min(min_, value);
  max_ = std::max(max_, value);
}

void Tally::merge(const Tally& other) {
  add_to(squares_, other.squares_);
  if (count_ > 0 && other.count_ > 0) {
    const auto ours = static_cast<double>(count_);
    const auto theirs = static_cast<double>(other.count_);
    const double near = mean();
    const double gap = excess_of(near) / ours - other.excess_of(near) / theirs;
    add_to(squares_, gap * gap * (ours * theirs / (ours + theirs)));
  }
  count_ += other.count_;
  add_to(sum_, other.sum_);
  min_ = std::min(min_, other.min_);
  max_ = std::max(max_, other.max_);
}

double Tally::mean() const {
  if (count_ == 0) return detail::no_figure;
  const auto count = static_cast<double>(count_);
  const double near = total_of(sum_) / count;
  return near - excess_of(near) / count;
}

double Tally::variance() const {
  return count_ < 2 ? detail::no_figure : total_of(squares_) / static_cast<double>(count_ - 1);
}

double Tally::min() const { return count_ == 0 ? detail::no_figure : min_; }

double Tally::max() const { return count_ == 0 ? detail::no_figure : max_; }

}  // namespace weft
