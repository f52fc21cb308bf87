// Maps values onto an axis that starts and ends at round numbers.
#pragma once

#include <string>
#include <vector>

namespace weft::detail {

struct AxisTick {
  double value = 0;
  std::string label;
};

class AxisScale {
 public:
  /// A linear axis from 0 to beyond the greatest of `values`. It is logarithmic instead if all the values are
  /// positive, and the greatest is more than `linear_span` times the least.
  static AxisScale covering(const std::vector<double>& values, double linear_span);

  /// A linear axis from just below the least of `values` to just above the greatest. They may be negative.
  static AxisScale around(const std::vector<double>& values);

  /// An axis for the values of an option. It has a tick at each value where there is room, and is logarithmic
  /// if that spaces them more evenly.
  static AxisScale through(std::vector<double> values);

  /// The values 0, 1, 2, ..., under these names.
  static AxisScale of_names(const std::vector<std::string>& names);

  /// 0 at the start of the axis and 1 at its end.
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] const std::vector<AxisTick>& ticks() const { return ticks_; }
  [[nodiscard]] bool is_logarithmic() const { return is_logarithmic_; }

 private:
  [[nodiscard]] double stretched(double value) const;

  double start_ = 0;  // Like `end_`, a logarithm if the axis is logarithmic.
  double end_ = 1;
  bool is_logarithmic_ = false;
  std::vector<AxisTick> ticks_;
};

}  // namespace weft::detail
