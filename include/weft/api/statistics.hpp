// Plain values to keep in a `State`, or anywhere else. A value that is not finite throws
// `std::invalid_argument`, and changes nothing. A figure that there are too few values for is NaN.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "basics.hpp"

namespace weft {

namespace detail {

/// A sum, and what rounding has taken from it (Neumaier 1974).
struct Sum {
  double rounded = 0;
  double error = 0;

  friend bool operator==(const Sum&, const Sum&) = default;
};
struct RoundedSums;
struct OwnTypes;

}  // namespace detail

/// The mean and the spread of some values.
class Tally {
 public:
  void add(double value);
  /// As if the values of `other` were added.
  void merge(const Tally& other);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] double mean() const;
  /// Of the sample, with `count() - 1` degrees of freedom.
  [[nodiscard]] double variance() const;
  [[nodiscard]] double min() const;
  [[nodiscard]] double max() const;

  friend bool operator==(const Tally&, const Tally&) = default;

 private:
  friend struct detail::OwnTypes;
  friend struct detail::RoundedSums;
  [[nodiscard]] double excess_of(double value) const;

  std::uint64_t count_ = 0;
  detail::Sum sum_;
  detail::Sum squares_;  // Of the distances from the mean.
  double min_ = std::numeric_limits<double>::infinity();
  double max_ = -std::numeric_limits<double>::infinity();
};

/// The mean over time of a level, such as the length of a queue. The level is 0 from time 0 until it is set.
/// A `now` before the last one throws `std::invalid_argument`.
class TimeAverage {
 public:
  void set(Time now, double value);
  /// Forgets the time before `now`, as after a warm-up. The level stays.
  void reset(Time now);

  /// Over no time at all, it is the level.
  [[nodiscard]] double mean(Time now) const;
  /// Also of levels that were held for no time.
  [[nodiscard]] double max() const;

  friend bool operator==(const TimeAverage&, const TimeAverage&) = default;

 private:
  friend struct detail::OwnTypes;
  friend struct detail::RoundedSums;

  Time start_ = 0;
  Time changed_ = 0;
  double level_ = 0;
  double max_ = -std::numeric_limits<double>::infinity();
  detail::Sum area_;  // Up to the last change.
};

/// The quantiles of some values, of any size and sign. It takes 8 bytes for each bucket that holds any, and
/// there are 64 from one power of two to the next.
class Histogram {
 public:
  void add(double value);
  /// Exactly as if the values of `other` were added.
  void merge(const Histogram& other);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// Within 1% of the least value that a share `q`, from 0 to 1, of the values do not exceed. 0 and 1 give the
  /// least and the greatest exactly.
  [[nodiscard]] double quantile(double q) const;

  friend bool operator==(const Histogram&, const Histogram&) = default;

 private:
  friend struct detail::OwnTypes;

  std::vector<std::uint64_t> buckets_;  // Each is its key and then its count. Sorted.
  std::uint64_t count_ = 0;
  double min_ = std::numeric_limits<double>::infinity();
  double max_ = -std::numeric_limits<double>::infinity();
};

}  // namespace weft
