// A self-contained SVG image. It has its own namespace, font and background, and no external references.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

struct Spot {
  double x = 0;
  double y = 0;
};

struct Pen {
  std::string_view colour = "#222";
  double width = 1;
  std::string_view dashes = "none";
};

/// The colours of Okabe and Ito, which colour-blind readers can tell apart. They repeat after seven.
std::string_view series_colour(std::size_t series);

/// Every text that it is given is escaped.
class Drawing {
 public:
  static constexpr double width = 520;
  enum class Anchor { start, middle, end };

  explicit Drawing(std::string title);

  void line(const std::vector<Spot>& spots, const Pen& pen);
  void arrow(const std::vector<Spot>& spots, const Pen& pen);
  /// Fills a polygon with a pale, transparent shade of `colour`.
  void shade(const std::vector<Spot>& outline, std::string_view colour);
  void box(Spot corner, Spot size, std::string_view fill, std::string_view outline = "none");
  void text(Spot spot, std::string_view words, Anchor anchor = Anchor::start);
  void upright_text(Spot middle, std::string_view words);
  /// Shapes repeat after six, so shape and colour together tell 42 series apart.
  void marker(Spot spot, std::size_t series, bool is_hollow, std::string_view tooltip);

  /// Adds the label of a legend entry, and returns the position for its symbol. Entries are laid out from `top`
  /// down.
  Spot legend_entry(double top, std::string_view name);

  [[nodiscard]] const std::string& title() const { return title_; }
  /// The image's height fits what has been drawn.
  [[nodiscard]] std::string svg() const;

 private:
  std::string title_;
  std::string shapes_;
  double bottom_ = 0;
  Spot legend_cursor_;
};

}  // namespace weft::detail
