#include "figure_files.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fstream>
#include <set>
#include <system_error>

#include "../formats/output/output_file.hpp"
#include "../study/result_files.hpp"
#include "html/text.hpp"

namespace weft::detail {
namespace {

constexpr const char* figure_index = "index.csv";

Fields chart_point_row(const LineChart& chart, const ChartSeries& series, const ChartPoint& point) {
  const auto place = static_cast<std::size_t>(point.x);
  return {{"series", series.name},
          {"x", place < chart.x_names.size() ? Value(chart.x_names[place]) : Value(point.x)},
          {"y", point.y},
          {"low", point.low},
          {"high", point.high},
          {"is_reference", series.is_reference},
          {"oversubscribed", point.is_marked}};
}

Fields stacked_bar_row(const BarChart& chart, const StackedBar& bar) {
  Fields row{{"x", bar.name}};
  for (std::size_t layer = 0; layer < chart.layers.size(); ++layer)
    row.push_back({chart.layers[layer], layer < bar.values.size() ? bar.values[layer] : 0});
  return row;
}

std::string unused_stem(const std::string& title, std::set<std::string>& used) {
  std::string stem = file_stem(title);
  for (char& letter : stem) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  std::string name = stem;
  for (int count = 2; !used.insert(name).second; ++count) name = stem + "-" + std::to_string(count);
  return name;
}

// An earlier study in this folder may have had other charts. Files that it did not write are left alone.
void remove_outdated_figures(const std::filesystem::path& folder, const std::set<std::string>& current) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(folder / figure_index, ignored)) return;
  std::ifstream index(folder / figure_index);
  std::string line;
  if (!std::getline(index, line) || line != "name,title") return;
  while (std::getline(index, line)) {
    const std::string name = line.substr(0, line.find(','));
    if (current.contains(name) || name.empty() || name.find_first_of("/.") != std::string::npos) continue;
    for (const char* extension : {".svg", ".csv"})
      std::filesystem::remove(folder / (name + extension), ignored);
  }
}

}  // namespace

ChartWithData with_data(const LineChart& chart) {
  std::vector<Fields> rows;
  for (const ChartSeries& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      if (std::isfinite(point.y)) rows.push_back(chart_point_row(chart, series, point));
    }
  }
  return {draw(chart), csv_of_rows(chart_point_row(chart, {}, {}), rows)};
}

ChartWithData with_data(const BarChart& chart) {
  std::vector<Fields> rows;
  rows.reserve(chart.bars.size());
  for (const StackedBar& bar : chart.bars) rows.push_back(stacked_bar_row(chart, bar));
  return {draw(chart), csv_of_rows(stacked_bar_row(chart, {}), rows)};
}

void write_figure_files(const std::filesystem::path& folder, const std::vector<ChartWithData>& charts) {
  std::set<std::string> names;
  std::vector<Fields> index;
  std::vector<WholeFile> files;
  for (const auto& [drawing, csv] : charts) {
    const std::string name = unused_stem(drawing.title(), names);
    index.push_back({{"name", name}, {"title", drawing.title()}});
    files.push_back({name + ".svg", drawing.svg()});
    if (!csv.empty()) files.push_back({name + ".csv", csv});
  }
  remove_outdated_figures(folder, names);
  std::filesystem::create_directories(folder);
  files.push_back({figure_index, csv_of_rows({{"name", {}}, {"title", {}}}, index)});
  write_whole_files(folder, files);
}

}  // namespace weft::detail
