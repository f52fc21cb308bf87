#include "charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>

#include "scale.hpp"
#include "text.hpp"

namespace weft::detail {
namespace {

constexpr Spot plot_corner{72, 42};
constexpr Spot plot_size{Drawing::width - plot_corner.x - 18, 230};
constexpr double plot_bottom = plot_corner.y + plot_size.y;
constexpr double legend_top = plot_bottom + 62;
constexpr Pen reference_pen{"#666", 1.5, "6 4"};

struct PlotFrame {
  AxisScale x;
  AxisScale y;

  [[nodiscard]] Spot at(double x_value, double y_value) const {
    return {plot_corner.x + x.share(x_value) * plot_size.x, plot_bottom - y.share(y_value) * plot_size.y};
  }
};

std::string axis_label(const std::string& label, const AxisScale& scale) {
  return shortened(label, 44) + (scale.is_logarithmic() ? ", log scale" : "");
}

void draw_axes(Drawing& drawing, const PlotFrame& frame, const std::string& x_label,
               const std::string& y_label) {
  const double right = plot_corner.x + plot_size.x;
  for (const AxisTick& tick : frame.y.ticks()) {
    const double height = plot_bottom - frame.y.share(tick.value) * plot_size.y;
    drawing.line({{plot_corner.x, height}, {right, height}}, {"#e2e2e2"});
    drawing.text({plot_corner.x - 7, height}, tick.label, Drawing::Anchor::end);
  }
  for (const AxisTick& tick : frame.x.ticks()) {
    const double across = plot_corner.x + frame.x.share(tick.value) * plot_size.x;
    drawing.line({{across, plot_bottom}, {across, plot_bottom + 5}}, {});
    drawing.text({across, plot_bottom + 16}, tick.label, Drawing::Anchor::middle);
  }
  drawing.line({plot_corner, {plot_corner.x, plot_bottom}, {right, plot_bottom}}, {});
  drawing.text({plot_corner.x + plot_size.x / 2, plot_bottom + 36}, axis_label(x_label, frame.x),
               Drawing::Anchor::middle);
  drawing.upright_text({18, plot_corner.y + plot_size.y / 2}, axis_label(y_label, frame.y));
}

std::vector<ChartSeries> drawable_series(std::vector<ChartSeries> all) {
  for (ChartSeries& series : all) {
    std::erase_if(series.points,
                  [](const ChartPoint& point) { return !std::isfinite(point.y + point.low + point.high); });
    std::ranges::sort(series.points, {}, &ChartPoint::x);
  }
  return all;
}

PlotFrame frame_around(const std::vector<ChartSeries>& all, const LineChart& chart) {
  std::vector<double> across = chart.x_rules;
  std::vector<double> heights;
  for (const ChartSeries& series : all) {
    for (const ChartPoint& point : series.points) {
      across.push_back(point.x);
      heights.insert(heights.end(), {point.low, point.high});
    }
  }
  const AxisScale x = !chart.x_names.empty()                            ? AxisScale::of_names(chart.x_names)
                      : std::ranges::any_of(all, &ChartSeries::is_band) ? AxisScale::around(across)
                                                                        : AxisScale::through(across);
  if (chart.fits_values) return {x, AxisScale::around(heights)};
  // Proportional values form a straight line only if both axes are logarithmic or neither is.
  return {x, AxisScale::covering(heights, x.is_logarithmic() ? 12 : 100)};
}

void draw_reference(Drawing& drawing, const PlotFrame& frame, const ChartSeries& series, Pen pen) {
  std::vector<Spot> spots;
  spots.reserve(series.points.size());
  for (const ChartPoint& point : series.points) spots.push_back(frame.at(point.x, point.y));
  if (spots.size() == 1) spots = {{spots[0].x - 30, spots[0].y}, {spots[0].x + 30, spots[0].y}};
  drawing.line(spots, pen);
  const Spot key = drawing.legend_entry(legend_top, series.name);
  drawing.line({{key.x - 11, key.y}, {key.x + 11, key.y}}, pen);
}

// `shift` moves a series sideways, so that points at the same x do not hide each other.
void draw_series(Drawing& drawing, const PlotFrame& frame, const ChartSeries& series, std::size_t index,
                 bool is_joined, double shift) {
  const Pen pen{series_colour(index), 1.8};
  std::vector<Spot> spots;
  spots.reserve(series.points.size());
  for (const ChartPoint& point : series.points) spots.push_back(frame.at(point.x + shift, point.y));
  if (is_joined) drawing.line(spots, pen);
  for (const ChartPoint& point : series.points) {
    const Spot low = frame.at(point.x + shift, point.low);
    const Spot high = frame.at(point.x + shift, point.high);
    if (point.low < point.high) {
      drawing.line(
          {{low.x - 4, low.y}, {low.x + 4, low.y}, low, high, {high.x - 4, high.y}, {high.x + 4, high.y}},
          {pen.colour});
    }
    drawing.marker(frame.at(point.x + shift, point.y), index, point.is_marked,
                   fmt::format("{}: {}", series.name, figure_text(point.y)));
  }
  const Spot key = drawing.legend_entry(legend_top, series.name);
  if (is_joined) drawing.line({{key.x - 11, key.y}, {key.x + 11, key.y}}, pen);
  drawing.marker(key, index, false, series.name);
}

void draw_band(Drawing& drawing, const PlotFrame& frame, const ChartSeries& series, std::size_t index) {
  const Pen pen{series_colour(index), 1.8};
  const std::size_t count = series.points.size();
  std::vector<Spot> middle(count);
  std::vector<Spot> outline(2 * count);  // Along the top from left to right, and back along the bottom.
  for (std::size_t at = 0; at < count; ++at) {
    const ChartPoint& point = series.points[at];
    middle[at] = frame.at(point.x, point.y);
    outline[at] = frame.at(point.x, point.high);
    outline[2 * count - 1 - at] = frame.at(point.x, point.low);
  }
  drawing.shade(outline, pen.colour);
  drawing.line(middle, pen);
  const Spot key = drawing.legend_entry(legend_top, series.name);
  drawing.line({{key.x - 11, key.y}, {key.x + 11, key.y}}, pen);
}

void draw_rules(Drawing& drawing, const PlotFrame& frame, const LineChart& chart) {
  if (chart.x_rules.empty()) return;
  for (const double x : std::set(chart.x_rules.begin(), chart.x_rules.end())) {
    const double across = plot_corner.x + frame.x.share(x) * plot_size.x;
    drawing.line({{across, plot_corner.y}, {across, plot_bottom}}, reference_pen);
  }
  const Spot key = drawing.legend_entry(legend_top, chart.rule_meaning);
  drawing.line({{key.x - 11, key.y}, {key.x + 11, key.y}}, reference_pen);
}

}  // namespace

Drawing draw(const LineChart& chart) {
  const std::vector<ChartSeries> all = drawable_series(chart.series);
  const PlotFrame frame = frame_around(all, chart);
  Drawing drawing(chart.title);
  draw_axes(drawing, frame, chart.x_label, chart.y_label);
  const auto count = static_cast<double>(std::ranges::count(all, false, &ChartSeries::is_reference));
  const bool is_joined = chart.x_names.empty();
  std::size_t index = 0;
  Pen dashed = reference_pen;
  bool has_marks = false;
  for (const ChartSeries& series : all) {
    has_marks |= std::ranges::any_of(series.points, &ChartPoint::is_marked);
    if (!series.is_reference) {
      const double shift = is_joined ? 0 : 0.5 * ((static_cast<double>(index) + 0.5) / count - 0.5);
      if (series.is_band && series.points.size() > 1) {
        draw_band(drawing, frame, series, index);
      } else if (!series.points.empty()) {
        draw_series(drawing, frame, series, index, is_joined, shift);
      }
      ++index;
    } else if (!series.points.empty()) {
      draw_reference(drawing, frame, series, dashed);
      dashed.dashes = "2 3";
    }
  }
  draw_rules(drawing, frame, chart);
  if (has_marks) drawing.marker(drawing.legend_entry(legend_top, chart.mark_meaning), 6, true, "");
  return drawing;
}

Drawing draw(const BarChart& chart) {
  std::vector<std::string> names;
  std::vector<double> totals;
  for (const StackedBar& bar : chart.bars) {
    names.push_back(bar.name);
    totals.push_back(std::accumulate(bar.values.begin(), bar.values.end(), 0.0));
  }
  const PlotFrame frame{AxisScale::of_names(names),
                        AxisScale::covering(totals, std::numeric_limits<double>::infinity())};
  Drawing drawing(chart.title);
  draw_axes(drawing, frame, chart.x_label, chart.y_label);
  const double half_width = chart.bars.size() > 48 ? 0.5 : 0.35;
  for (std::size_t index = 0; index < chart.bars.size(); ++index) {
    const auto middle = static_cast<double>(index);
    double top = 0;
    for (std::size_t layer = 0; layer < chart.layers.size(); ++layer) {
      const Spot low = frame.at(middle + half_width, top);
      top += chart.bars[index].values.at(layer);
      const Spot high = frame.at(middle - half_width, top);
      if (high.y < low.y) drawing.box(high, {low.x - high.x, low.y - high.y}, series_colour(layer));
    }
  }
  for (std::size_t layer = 0; layer < chart.layers.size(); ++layer) {
    const Spot key = drawing.legend_entry(legend_top, chart.layers[layer]);
    drawing.box({key.x - 4, key.y - 6}, {14, 12}, series_colour(layer));
  }
  return drawing;
}

}  // namespace weft::detail
