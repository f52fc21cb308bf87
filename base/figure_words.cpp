#include "figure_words.hpp"

#include <array>
#include <cmath>

#include "text.hpp"

namespace weft::detail {

std::string rounded_words(double value) {
  if (value >= 100) return std::to_string(static_cast<std::uint64_t>(std::round(value)));
  if (value <= 0) return "0";
  const double scale = std::pow(10.0, 2 - std::floor(std::log10(value)));
  return number_text(std::round(value * scale) / scale);
}

std::string share_words(double share) { return rounded_words(100 * share) + "%"; }

std::string seconds_words(double seconds) {
  constexpr std::array units{" ns", " us", " ms", " s"};
  double amount = seconds * 1e9;
  std::size_t unit = 0;
  for (; amount >= 999.5 && unit + 1 < units.size(); ++unit) amount /= 1000;
  return rounded_words(amount) + units.at(unit);
}

std::string lp_words(std::uint32_t lp, const std::string& name) {
  return "LP " + std::to_string(lp) + (name.empty() ? "" : " (" + printable(name) + ")");
}

}  // namespace weft::detail
