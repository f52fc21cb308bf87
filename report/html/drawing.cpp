#include "drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "text.hpp"

namespace weft::detail {

std::string_view series_colour(std::size_t series) {
  // Yellow is left out, because a thin yellow line is hard to see on white.
  constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#E69F00", "#000000"};
  return colours.at(series % colours.size());
}

Drawing::Drawing(std::string title) : title_(std::move(title)) {
  shapes_ = fmt::format(R"(<text x="12" y="22" font-size="14" font-weight="bold">{}</text>)",
                        escaped(shortened(title_, 62)));
}

void Drawing::line(const std::vector<Spot>& spots, const Pen& pen) {
  shapes_ += R"(<polyline points=")";
  for (const Spot& spot : spots) shapes_ += fmt::format("{:.1f},{:.1f} ", spot.x, spot.y);
  shapes_ += fmt::format(R"(" fill="none" stroke="{}" stroke-width="{:.1f}" stroke-dasharray="{}"/>)",
                         pen.colour, pen.width, pen.dashes);
}

void Drawing::arrow(const std::vector<Spot>& spots, const Pen& pen) {
  line(spots, pen);
  const Spot tip = spots.back();
  const Spot tail = spots[spots.size() - 2];
  const double heading = std::atan2(tip.y - tail.y, tip.x - tail.x);
  const auto barb = [&](double turn) {
    return Spot{tip.x - 8 * std::cos(heading + turn), tip.y - 8 * std::sin(heading + turn)};
  };
  line({barb(0.45), tip, barb(-0.45)}, {pen.colour, pen.width});
}

void Drawing::shade(const std::vector<Spot>& outline, std::string_view colour) {
  shapes_ += R"(<polygon points=")";
  for (const Spot& spot : outline) shapes_ += fmt::format("{:.1f},{:.1f} ", spot.x, spot.y);
  shapes_ += fmt::format(R"(" fill="{}" fill-opacity="0.2"/>)", colour);
}

void Drawing::box(Spot corner, Spot size, std::string_view fill, std::string_view outline) {
  shapes_ +=
      fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.2f}" height="{:.1f}" fill="{}" stroke="{}"/>)",
                  corner.x, corner.y, size.x, size.y, fill, outline);
  bottom_ = std::max(bottom_, corner.y + size.y);
}

void Drawing::text(Spot spot, std::string_view words, Anchor anchor) {
  constexpr std::array anchors{"start", "middle", "end"};
  shapes_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", spot.x, spot.y + 4.5,
                         anchors.at(static_cast<std::size_t>(anchor)), escaped(words));
  bottom_ = std::max(bottom_, spot.y + 6);
}

void Drawing::upright_text(Spot middle, std::string_view words) {
  shapes_ +=
      fmt::format(R"svg(<text transform="translate({:.1f} {:.1f}) rotate(-90)" text-anchor="middle">)svg",
                  middle.x, middle.y);
  shapes_ += escaped(words) + "</text>";
}

void Drawing::marker(Spot spot, std::size_t series, bool is_hollow, std::string_view tooltip) {
  constexpr std::array outlines{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
                                "m-3.5-3.5h7v7h-7z",
                                "m0-4.5l4.5 8h-9z",
                                "m0-5l5 5l-5 5l-5-5z",
                                "m0 4.5l4.5-8h-9z",
                                "m4.5 0l-8 4.5v-9z"};
  const std::string_view colour = series_colour(series);
  shapes_ += fmt::format(
      R"(<path d="M{:.1f} {:.1f}{}" fill="{}" stroke="{}" stroke-width="1.5"><title>{}</title></path>)", spot.x,
      spot.y, outlines.at(series % outlines.size()), is_hollow ? "#fff" : colour, colour, escaped(tooltip));
}

Spot Drawing::legend_entry(double top, std::string_view name) {
  const std::string label = shortened(name, 64);
  const double room = 46 + 7.0 * static_cast<double>(label.size());
  if (legend_cursor_.x > 0 && legend_cursor_.x + room > width - 12) legend_cursor_ = {0, legend_cursor_.y + 19};
  const Spot spot{24 + legend_cursor_.x, top + legend_cursor_.y};
  text({spot.x + 16, spot.y}, label);
  legend_cursor_.x += room;
  return spot;
}

std::string Drawing::svg() const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222"><title>{2}</title>)"
      R"(<rect width="{0}" height="{1}" fill="#fff"/>{3}</svg>)",
      width, std::ceil(bottom_ + 12), escaped(title_), shapes_);
}

}  // namespace weft::detail
