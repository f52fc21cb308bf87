// What a placement would cost, as counts that do not depend on the machine.
#pragma once

#include <array>
#include <cstdint>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

/// The order in which the LPs are put before they are cut into one piece for each worker.
enum class LpLayout : std::uint8_t {
  consecutive,  ///< By LP number, so only the borders between workers move.
  /// Every worker gets a part of each of about 32 ranges of LPs. This suits a load that moves.
  interleaved,
  finely_interleaved,  ///< The same with about 1,024 ranges.
  by_traffic,          ///< LPs that exchange events are adjacent, whatever their numbers.
};

inline bool is_interleaved(LpLayout layout) {
  return layout == LpLayout::interleaved || layout == LpLayout::finely_interleaved;
}

/// The default values describe a perfect placement.
struct PlacementQuality {
  /// The speculation windows that are evaluated: how many of its own events a worker may run ahead of the
  /// others.
  static constexpr std::array<double, 5> windows{4, 16, 64, 256, 1024};

  double imbalance = 1;  ///< The busiest worker's load divided by the mean, including short-term fluctuations.
  double crossing = 0;   ///< The share of the events that come from another worker.
  /// For each window, the share of the events that are rolled back by a straggler for their own LP.
  std::array<double, windows.size()> stragglers{};
  /// For each window, the nanoseconds per event for restoring the states of those LPs, if their sizes are
  /// known.
  std::array<double, windows.size()> restoring{};
  Time lookahead = 0;  ///< The least lookahead between any two workers.
  double moved = 0;    ///< The share of the load that would move to another worker.

  /// Whether so many events cross between workers that they explain a parallel mode's overhead.
  [[nodiscard]] bool crosses_much() const { return crossing > 0.15; }
};

}  // namespace weft::detail
