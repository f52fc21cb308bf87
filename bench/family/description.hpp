// Describes a model of the family in one line, with columns of fixed width.
#pragma once

#include <array>
#include <cstdio>
#include <string>

#include "plan.hpp"

namespace weft::family {

inline std::string describe(const Plan& plan) {
  constexpr std::array shapes{"clusters", "grid", "stages", "servers", "anywhere"};
  constexpr std::array stores{"plain", "deque", "map", "hash", "8 KB"};
  constexpr std::array delays{"none", "tiny", "spread", "lookahead"};
  std::array<char, 160> line{};
  std::snprintf(line.data(), line.size(), "%-8s %6u LPs %-8s %-5s %3u items, delay %-9s work %3d%s",
                shapes.at(static_cast<std::size_t>(plan.shape)), plan.lps,
                plan.is_shuffled ? "shuffled" : "in order", stores.at(static_cast<std::size_t>(plan.store)),
                plan.items, delays.at(static_cast<std::size_t>(plan.delay)), plan.work_rounds,
                plan.has_timeouts ? ", timeouts" : "");
  return line.data();
}

}  // namespace weft::family
