#include "standstill_alarm.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "../base/text.hpp"

namespace weft::detail {

std::optional<std::string> StandstillAlarm::warning_for(const Progress& progress) {
  if (!progress.standstill || progress.standstill->seconds < threshold_) return std::nullopt;
  threshold_ *= 10;
  const Standstill& standstill = *progress.standstill;
  std::vector<std::string> shown(std::min<std::size_t>(standstill.lps.size(), 8));
  for (std::size_t index = 0; index < shown.size(); ++index) {
    shown[index] = std::to_string(standstill.lps[index]);
    if (const std::string& name = standstill.names.at(index); !name.empty())
      shown[index] += fmt::format(" ({})", printable(name));
  }
  return fmt::format(
      "warning: the run has been stuck at time {} for {:.0f} s: {} events have followed each other with no "
      "delay, most recently at {} {}{}. Look for a loop of sends whose delays are 0, or round to it",
      standstill.time, standstill.seconds, standstill.steps, shown.size() == 1 ? "LP" : "LPs",
      fmt::join(shown, ", "), shown.size() < standstill.lps.size() ? " and others" : "");
}

}  // namespace weft::detail
