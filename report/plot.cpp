#include "plot.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "html/text.hpp"
#include "time_shares.hpp"

namespace weft::detail {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

std::optional<double> number_in(const std::string& text) { return real_number("", 0, 1e300).parse(text); }

std::string option_label(const std::string& option) {
  const std::map<std::string, std::string> labels{{"threads", "Worker threads"},
                                                  {"lps", "Logical processes"},
                                                  {"remote", "Remote share (probability)"},
                                                  {"work", "Work for each event (ns)"},
                                                  {"payload", "Payload (bytes)"},
                                                  {"bulk", "Event bulk (events)"},
                                                  {"fanout", "Fan-out (children of a node)"},
                                                  {"gvt-period", "GVT period (ms)"},
                                                  {"lookahead", "Lookahead (simulated time)"},
                                                  {"end", "End (simulated time)"}};
  return labels.contains(option) ? labels.at(option) : "--" + option;
}

}  // namespace

double ratio_of(double part, double whole) { return whole == 0 ? unknown : part / whole; }

std::string labelled(std::string text, bool is_predicted) {
  if (is_predicted) text += " (predicted)";
  return text;
}

ChartPoint spread_of(const StudyResults& study, const StudyPoint& point, const Quantity& quantity) {
  if (quantity.needs_profile) return {.y = point.profile ? quantity.read(*point.profile, point) : unknown};
  std::vector<double> values;
  values.reserve(point.runs.size());
  for (const std::size_t run : point.runs) values.push_back(quantity.read(study.runs[run].result, point));
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return {.y = unknown};
  std::ranges::sort(values);
  const double median = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  return {.y = median, .low = values.front(), .high = values.back()};
}

StudyPlot::StudyPlot(const StudyResults& study, const std::string& axis) : study_(study) {
  const auto index_of = [&](const std::string& option) {
    return static_cast<std::size_t>(std::ranges::find(study.varied, option) - study.varied.begin());
  };
  const std::size_t none = study.varied.size();
  axis_index_ = index_of(axis.empty() ? axis_ : axis);
  if (axis_index_ == none) {
    axis_index_ = 0;
    for (std::size_t option = 1; option < none; ++option) {
      if (values_of(option).size() > values_of(axis_index_).size()) axis_index_ = option;
    }
  }
  if (axis_index_ == none) return;
  axis_ = study.varied[axis_index_];
  names_ = values_of(axis_index_);
  const auto is_number = [](const std::string& text) { return number_in(text).has_value(); };
  if (axis_ == "threads" || std::ranges::all_of(names_, is_number)) names_.clear();
}

LineChart StudyPlot::chart(const Quantity& quantity) const {
  LineChart chart{.title = labelled(quantity.title, study_.predicted),
                  .x_label = option_label(axis_),
                  .y_label = quantity.unit,
                  .x_names = names_,
                  .mark_meaning = "more threads than cores"};
  for (const StudyPoint& point : study_.points) {
    if (!point.is_base) add_point(chart, point, quantity, place_of(point).value_or(0));
  }
  return chart;
}

LineChart StudyPlot::chart_with_sequential(const Quantity& quantity) const {
  LineChart result = chart(quantity);
  const bool has_one_base = std::ranges::count(study_.points, true, &StudyPoint::is_base) == 1;
  if (has_one_base) {
    result = chart_with_ideal(quantity, [&](const StudyPoint& point) {
      return spread_of(study_, study_.points[point.base], quantity).y;
    });
    result.series.back().name = "sequential";
    return result;
  }
  for (const StudyPoint& point : study_.points) {
    const std::optional<double> place = place_of(point);
    if (point.is_base && place && axis_ != "threads") add_point(result, point, quantity, *place);
  }
  return result;
}

LineChart StudyPlot::chart_with_ideal(const Quantity& quantity,
                                      const std::function<double(const StudyPoint&)>& ideal) const {
  std::map<double, double> heights;
  bool is_agreed = true;
  for (const StudyPoint& point : study_.points) {
    if (point.is_base) continue;
    const double height = ideal(point);
    is_agreed &= heights.emplace(place_of(point).value_or(0), height).first->second == height;
  }
  ChartSeries line{.name = "ideal", .is_reference = true};
  for (const auto& [place, height] : heights) {
    if (is_agreed) line.points.push_back({place, height});
  }
  LineChart result = chart(quantity);
  result.series.push_back(std::move(line));
  return result;
}

void StudyPlot::add_ceilings(LineChart& chart) const {
  std::map<std::string, std::map<double, double>> lines;
  for (const StudyPoint& point : study_.points) {
    if (!point.limit) continue;
    const std::string name = other_options(study_.points[point.base]);
    lines[name.empty() ? "ceiling" : "ceiling, " + name][place_of(point).value_or(0)] = point.limit->ceiling;
  }
  for (const auto& [name, heights] : lines) {
    ChartSeries& line = chart.series.emplace_back(ChartSeries{.name = name, .is_reference = true});
    for (const auto& [place, height] : heights) line.points.push_back({place, height});
  }
}

std::vector<BarChart> StudyPlot::time_charts() const {
  std::vector<BarChart> charts;
  for (const StudyPoint& point : study_.points) {
    if (point.is_base || !point.profile) continue;
    const std::string others = other_options(point);
    const std::string title =
        labelled("Time by " + axis_, study_.predicted) + (others.empty() ? "" : ": " + others);
    auto chart = std::ranges::find(charts, title, &BarChart::title);
    if (chart == charts.end())
      chart = charts.insert(chart, time_chart(title, option_label(axis_), "Share of the workers' time (%)"));
    chart->bars.push_back(
        time_bar(axis_ == "threads" ? std::to_string(point.settings.config.threads) : point.values[axis_index_],
                 point.profile->workers));
  }
  return charts;
}

std::vector<std::string> StudyPlot::values_of(std::size_t option) const {
  std::vector<std::string> values;
  for (const StudyPoint& point : study_.points) {
    if (!point.is_base && std::ranges::count(values, point.values[option]) == 0)
      values.push_back(point.values[option]);
  }
  return values;
}

std::optional<double> StudyPlot::place_of(const StudyPoint& point) const {
  if (axis_ == "threads") return point.settings.config.threads;
  const std::string& value = point.values[axis_index_];
  if (names_.empty()) return number_in(value);
  const auto found = std::ranges::find(names_, value);
  return found == names_.end() ? std::nullopt : std::optional<double>(found - names_.begin());
}

// The varied options whose values do not follow from the position on the axis.
std::string StudyPlot::other_options(const StudyPoint& point) const {
  std::vector<std::string> parts;
  for (std::size_t option = 0; option < study_.varied.size(); ++option) {
    const std::string& name = study_.varied[option];
    const bool is_implied = (point.is_base && (name == "threads" || name == "sync")) ||
                            std::ranges::count(study_.per_thread, name) > 0;
    if (option != axis_index_ && !is_implied && !point.values[option].empty())
      parts.push_back(name + " " + point.values[option]);
  }
  return joined(parts, ", ");
}

std::string StudyPlot::series_name(const StudyPoint& point) const {
  const std::string options = other_options(point);
  if (point.is_base) return options.empty() ? "sequential" : "sequential, " + options;
  return options.empty() ? study_.model : options;
}

void StudyPlot::add_point(LineChart& chart, const StudyPoint& point, const Quantity& quantity,
                          double place) const {
  const std::string name = series_name(point);
  auto series = std::ranges::find(chart.series, name, &ChartSeries::name);
  if (series == chart.series.end()) series = chart.series.insert(series, {name});
  ChartPoint spot = spread_of(study_, point, quantity);
  spot.x = place;
  spot.is_marked = point.is_oversubscribed;
  series->points.push_back(spot);
}

}  // namespace weft::detail
