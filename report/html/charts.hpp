// Line charts and stacked bars.
#pragma once

#include <string>
#include <vector>

#include "drawing.hpp"

namespace weft::detail {

struct ChartPoint {
  double x = 0;
  double y = 0;  ///< If it is not finite, the point is left out.
  double low = y;
  double high = y;
  bool is_marked = false;  ///< Drawn hollow.
};

struct ChartSeries {
  std::string name;
  std::vector<ChartPoint> points{};
  bool is_reference = false;  ///< An ideal or a formula: dashed, and without markers.
  bool is_band = false;       ///< A line without markers, in a shaded band from `low` to `high`.
};

struct LineChart {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<ChartSeries> series{};
  std::vector<std::string>
      x_names{};               ///< If not empty, each x is an index into these names, and no lines are drawn.
  std::string mark_meaning{};  ///< For the legend, if any point is marked.
  /// The y axis spans just the values, which may be negative. Otherwise it starts at 0, or is logarithmic.
  bool fits_values = false;
  std::vector<double> x_rules{};  ///< Where to draw dashed vertical lines.
  std::string rule_meaning{};     ///< For the legend, if there are any.
};

struct StackedBar {
  std::string name;
  std::vector<double> values;  ///< One for each layer.
};

struct BarChart {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<std::string> layers;
  std::vector<StackedBar> bars{};
};

Drawing draw(const LineChart& chart);
Drawing draw(const BarChart& chart);

}  // namespace weft::detail
