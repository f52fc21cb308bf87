#include "units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>

namespace weft::detail {
namespace {

// Three significant digits, in the first of `units` that keeps them below 1000. Each is 1000 times the last.
std::string scaled(double amount, std::initializer_list<std::string_view> units) {
  const auto* unit = units.begin();
  for (; amount >= 999.5 && unit + 1 != units.end(); ++unit) amount /= 1000;
  return fmt::format("{:.3g} {}", amount, *unit);
}

}  // namespace

std::string count_text(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, 1, ',');
  return text;
}

std::string count_text(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

std::string rate_text(double events_per_second) {
  return scaled(events_per_second, {"events/s", "k events/s", "M events/s", "G events/s"});
}

std::string duration_text(double seconds) {
  constexpr double hour = 3600;
  constexpr double day = 24 * hour;
  if (seconds < 60) return scaled(seconds * 1000, {"ms", "s"});
  if (seconds >= 2 * day) return fmt::format("{:.3g} days", seconds / day);
  const auto whole = static_cast<int>(seconds);
  if (seconds < hour) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string event_efficiency_text(std::uint64_t processed, std::uint64_t rolled_back) {
  const double wasted =
      static_cast<double>(rolled_back) / static_cast<double>(std::max<std::uint64_t>(processed, 1));
  return fmt::format("{:.1f}%", 100 * (1 - wasted));
}

}  // namespace weft::detail
