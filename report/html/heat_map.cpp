#include "heat_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text.hpp"

namespace weft::detail {
namespace {

constexpr Spot map_corner{64, 42};
constexpr double map_side = 340;

bool has_heat(double value) { return std::isfinite(value) && value > 0; }

// From pale yellow to an orange on which dark text can still be read. It darkens steadily, so it also works in
// grey.
std::string heat_colour(double share) {
  const auto channel = [&](double cold, double hot) { return std::lround(std::lerp(cold, hot, share)); };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(255, 226), channel(250, 88), channel(215, 34));
}

void draw_colour_scale(Drawing& drawing, double greatest, const std::string& unit) {
  constexpr int steps = 20;
  constexpr double left = map_corner.x + map_side + 18;
  constexpr double step_height = map_side / steps;
  for (int step = 0; step < steps; ++step)
    drawing.box({left, map_corner.y + (step * step_height)}, {14, step_height},
                heat_colour(1 - ((step + 0.5) / steps)));
  for (const double share : {0.0, 0.5, 1.0})
    drawing.text({left + 20, map_corner.y + ((1 - share) * map_side)},
                 figure_text(share * greatest) + " " + unit);
}

}  // namespace

Drawing draw(const HeatMap& map) {
  constexpr std::size_t most_labels = 8;
  double greatest = 0;
  for (const std::vector<double>& row : map.values) {
    for (const double value : row) greatest = std::max(greatest, has_heat(value) ? value : 0);
  }
  Drawing drawing(map.title);
  const std::size_t count = map.names.size();
  const double cell = map_side / static_cast<double>(count);
  const auto offset = [&](std::size_t index) { return static_cast<double>(index) * cell; };
  for (std::size_t row = 0; row < count; ++row) {
    for (std::size_t column = 0; column < count; ++column) {
      const double value = map.values.at(row).at(column);
      const Spot corner{map_corner.x + offset(column), map_corner.y + offset(row)};
      // The outline hides the seams between the cells.
      const std::string colour = has_heat(value) ? heat_colour(value / greatest) : "#dddddd";
      drawing.box(corner, {cell, cell}, colour, colour);
      if (count <= most_labels && has_heat(value))
        drawing.text({corner.x + (cell / 2), corner.y + (cell / 2)}, figure_text(value),
                     Drawing::Anchor::middle);
    }
  }
  for (std::size_t index = 0; index < count; index += (count + most_labels - 1) / most_labels) {
    const double middle = offset(index) + (cell / 2);
    drawing.text({map_corner.x - 7, map_corner.y + middle}, map.names[index], Drawing::Anchor::end);
    drawing.text({map_corner.x + middle, map_corner.y + map_side + 14}, map.names[index],
                 Drawing::Anchor::middle);
  }
  drawing.text({map_corner.x + (map_side / 2), map_corner.y + map_side + 34}, map.axis_label,
               Drawing::Anchor::middle);
  drawing.upright_text({18, map_corner.y + (map_side / 2)}, map.axis_label);
  draw_colour_scale(drawing, greatest, map.unit);
  return drawing;
}

}  // namespace weft::detail
