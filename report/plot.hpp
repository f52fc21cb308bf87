// Lays the points of a study out as a chart: one varied option along the axis, and a series for each setting of
// the others.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "../study/results.hpp"
#include "html/charts.hpp"

namespace weft::detail {

/// Something that can be read off a run.
struct Quantity {
  std::string title;
  std::string unit;  ///< The label of its axis.
  std::function<double(const Result&, const StudyPoint&)> read;
  bool needs_profile = false;
};

/// Not a number if `whole` is 0.
double ratio_of(double part, double whole);

/// Appends " (predicted)" if `is_predicted`.
std::string labelled(std::string text, bool is_predicted);

/// The median over a point's runs, with the least and the greatest. Not a number if there is no run.
ChartPoint spread_of(const StudyResults& study, const StudyPoint& point, const Quantity& quantity);

class StudyPlot {
 public:
  /// If `axis` is empty, the x axis is the threads if they vary, and otherwise the option with the most values.
  explicit StudyPlot(const StudyResults& study, const std::string& axis = {});

  /// The sequential runs are left out.
  [[nodiscard]] LineChart chart(const Quantity& quantity) const;
  [[nodiscard]] LineChart chart_with_sequential(const Quantity& quantity) const;
  /// Adds a dashed line for `ideal`, unless points at the same x have different ideal values.
  [[nodiscard]] LineChart chart_with_ideal(const Quantity& quantity,
                                           const std::function<double(const StudyPoint&)>& ideal) const;
  /// Adds a dashed line for the ceiling on the speed-up where it is known, or one for each workload.
  void add_ceilings(LineChart& chart) const;
  /// For each series, a bar for each of its profiled points, with the shares of the workers' time.
  [[nodiscard]] std::vector<BarChart> time_charts() const;

 private:
  [[nodiscard]] std::string other_options(const StudyPoint& point) const;
  [[nodiscard]] std::vector<std::string> values_of(std::size_t option) const;
  [[nodiscard]] std::optional<double> place_of(const StudyPoint& point) const;
  [[nodiscard]] std::string series_name(const StudyPoint& point) const;
  void add_point(LineChart& chart, const StudyPoint& point, const Quantity& quantity, double place) const;

  const StudyResults& study_;
  std::string axis_ = "threads";
  std::size_t axis_index_ = 0;      // An index into `varied`, or its size if the axis is not a varied option.
  std::vector<std::string> names_;  // The values along the axis, unless all are numbers.
};

}  // namespace weft::detail
