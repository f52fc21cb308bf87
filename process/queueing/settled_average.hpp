// A time average of a level that is never negative, and may change several times in one instant.
#pragma once

#include <algorithm>

#include <weft/api/statistics.hpp>

namespace weft::detail {

/// Only the last level of each instant counts, so a request that is served at once does not raise the maximum
/// length of a queue. It is also much faster than a `TimeAverage`, because its callers have checked the values.
class SettledAverage {
 public:
  void set(Time now, double level) {
    area_ += (now - changed_) * level_;
    max_ = std::max(max_, now > changed_ ? level_ : 0);
    changed_ = now;
    level_ = level;
  }

  void reset(Time now) {
    start_ = changed_ = now;
    area_ = max_ = 0;
  }

  /// One with the same mean and maximum.
  [[nodiscard]] TimeAverage average() const {
    TimeAverage same;
    same.reset(start_);
    same.set(start_, max_);
    if (changed_ > start_) same.set(start_, std::min(max_, area_ / (changed_ - start_)));
    same.set(changed_, level_);
    return same;
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(start_, changed_, level_, max_, area_);
  }

  friend bool operator==(const SettledAverage&, const SettledAverage&) = default;

 private:
  Time start_ = 0;
  Time changed_ = 0;
  double level_ = 0;
  double max_ = 0;   // Of the levels before the present one.
  double area_ = 0;  // Up to the last change.
};

}  // namespace weft::detail
