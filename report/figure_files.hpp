// The folder figures/ of a study: each chart of its report as SVG, beside its data as CSV.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "html/charts.hpp"

namespace weft::detail {

struct ChartWithData {
  Drawing drawing;
  std::string csv;  ///< Empty for a diagram that is not a chart.
};

ChartWithData with_data(const LineChart& chart);
ChartWithData with_data(const BarChart& chart);

/// Also writes index.csv, which lists the files with their titles, and removes those that an older index
/// listed. Throws `std::runtime_error`.
void write_figure_files(const std::filesystem::path& folder, const std::vector<ChartWithData>& charts);

}  // namespace weft::detail
