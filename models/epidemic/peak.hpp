// Finds the peak of an epidemic from the infection and recovery times in the nodes' final states.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <weft/weft.hpp>

namespace weft::detail {

struct Peak {
  std::uint64_t infected = 0;  ///< The most that were ill at once.
  Time time = 0;               ///< When that first happened.
};

/// A node is ill during the half-open interval from its infection to its recovery.
inline Peak peak_of(std::vector<Time> infections, std::vector<Time> recoveries) {
  if (infections.empty()) return {};
  if (recoveries.empty()) return {infections.size(), std::ranges::max(infections)};
  std::ranges::sort(infections);
  std::ranges::sort(recoveries);
  Peak peak;
  std::uint64_t infected = 0;
  std::uint64_t recovered = 0;
  for (const Time time : infections) {
    ++infected;
    while (recovered < recoveries.size() && recoveries[recovered] <= time) ++recovered;
    if (infected > recovered + peak.infected) peak = {infected - recovered, time};
  }
  return peak;
}

}  // namespace weft::detail
