// The model with which a machine is calibrated.
#pragma once

#include <cstdint>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>

namespace weft::detail {

/// Balls that are passed on after a uniform delay, a share of them to the other half of the players.
struct Rally {
  LpId players;
  std::uint32_t balls;
  double crossing;
  std::uint32_t passes;  ///< In all, about.
};

double nanoseconds_per_event(const Result& result);

/// Nanoseconds for each pass. The first third of them is left out, as starting threads and touching memory
/// would be a large part of so short a run.
double time_rally(const Rally& rally, Config config);

}  // namespace weft::detail
