#include "student.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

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

}  // namespace

// By bisection.
double student_critical_value(std::size_t degrees, double confidence) {
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int bit = 0; bit < 64; ++bit) {
    const double middle = (low + high) / 2;
    (central_probability(middle, degrees) < confidence ? low : high) = middle;
  }
  return std::sqrt(static_cast<double>(degrees)) * std::tan(low);
}

double student_p_value(std::size_t degrees, double t) {
  const double angle = std::atan(std::abs(t) / std::sqrt(static_cast<double>(degrees)));
  return std::max(0.0, 1 - central_probability(angle, degrees));
}

}  // namespace weft::detail
