// Statistics that can be kept in a `State`, or anywhere else. Adding a value that is not finite throws
// `std::invalid_argument`, and changes nothing. A statistic is NaN if there are too few values for it.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "basics.hpp"

namespace weft {

namespace detail {

/// A compensated sum (Neumaier 1974): the rounded value and the accumulated rounding error.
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
  detail::Sum squares_;  // The sum of squared deviations from the mean.
  double min_ = std::numeric_limits<double>::infinity();
  double max_ = -std::numeric_limits<double>::infinity();
};

/// The mean over time of a level, such as the length of a queue. The level is 0 from time 0 until it is set.
/// A `now` before the last one throws `std::invalid_argument`.
class TimeAverage {
 public:
  void set(Time now, double value);
  /// Discards the history before `now`, for example after a warm-up. The current level is kept.
  void reset(Time now);

  /// If no time has passed, this is the current level.
  [[nodiscard]] double mean(Time now) const;
  /// Includes levels that lasted for zero time.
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

/// Estimates the quantiles of values of any size and sign. It takes 8 bytes for each bucket that is not empty,
/// and there are 64 buckets from one power of two to the next.
class Histogram {
 public:
  void add(double value);
  /// Exactly as if the values of `other` were added.
  void merge(const Histogram& other);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// The `q`-quantile, for `q` from 0 to 1, within 1%. That is the least value that at least a share `q` of the
  /// values do not exceed. 0 and 1 give the exact minimum and maximum.
  [[nodiscard]] double quantile(double q) const;

  friend bool operator==(const Histogram&, const Histogram&) = default;

 private:
  friend struct detail::OwnTypes;

  // Each packs a key in its high bits and a count in its low bits. Sorted.
  std::vector<std::uint64_t> buckets_;
  std::uint64_t count_ = 0;
  double min_ = std::numeric_limits<double>::infinity();
  double max_ = -std::numeric_limits<double>::infinity();
};

}  // namespace weft
