// Distinguishes a lasting loss of time from noise, by a cumulative sum that never falls below zero (Page 1954).
#pragma once

#include <algorithm>

#include "reading.hpp"

namespace weft::detail {

class Drift {
 public:
  /// It takes at least this many readings to pass a threshold, so a single stall never does.
  static constexpr double fewest_readings = 2.5;

  /// `lost` is negative for a reading that gained time. Returns whether the sum has passed `threshold`.
  bool add(const Reading& reading, double lost, double threshold) {
    sum_ += std::min(lost, threshold / fewest_readings);
    readings_.add(reading);
    if (sum_ <= 0) *this = {};
    return sum_ > threshold;
  }

  /// The total of the readings since the sum was last zero.
  [[nodiscard]] const Reading& readings() const { return readings_; }

 private:
  double sum_ = 0;
  Reading readings_;
};

}  // namespace weft::detail
