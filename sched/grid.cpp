#include "grid.hpp"

#include <cmath>
#include <tuple>
#include <utility>

namespace weft::detail {
namespace {

// Converting ticks to a time and back takes four roundings. Below this count, their errors add up to less than
// half a tick.
constexpr double most_ticks = 0x1p50;

// What a program most likely meant by `value`: a short decimal, or else a simple fraction such as 1 / 60.
std::pair<double, double> fraction_for(double value) {
  constexpr double longest = 1e9;
  constexpr int exact_powers_of_ten = 22;
  double power = 1;
  for (int places = 0; places <= exact_powers_of_ten && value * power < longest; ++places, power *= 10) {
    double digits = std::round(value * power);
    if (digits / power != value) continue;
    for (const double factor : {2, 5}) {
      for (; std::fmod(digits, factor) == 0 && std::fmod(power, factor) == 0; power /= factor) digits /= factor;
    }
    return {digits, power};
  }
  for (int numerator = 1; numerator <= 1000; ++numerator) {
    const double denominator = std::round(numerator / value);
    if (denominator >= 1 && numerator / denominator == value) return {numerator, denominator};
  }
  return {value, 1};
}

}  // namespace

Grid::Grid(Time resolution) : numerator_(resolution) {
  if (!exists()) return;
  std::tie(numerator_, denominator_) = fraction_for(resolution);
  ticks_per_unit_ = denominator_ / numerator_;
  latest_ = time_of(most_ticks);
}

}  // namespace weft::detail
