// A square table of values, drawn as coloured cells.
#pragma once

#include <string>
#include <vector>

#include "drawing.hpp"

namespace weft::detail {

struct HeatMap {
  std::string title;
  std::string axis_label;
  std::string unit;
  std::vector<std::string> names;           ///< Of the rows, and also of the columns.
  std::vector<std::vector<double>> values;  ///< A cell is grey unless its value is finite and above 0.
};

/// The colours run from 0 to the greatest value, so that small differences look small.
Drawing draw(const HeatMap& map);

}  // namespace weft::detail
