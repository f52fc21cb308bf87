// The model with which a machine is calibrated.
#pragma once

#include <cstdint>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>

namespace weft::detail {

/// Tokens hop from LP to LP after a uniform delay. A share `crossing` of the hops go to the other half of the
/// LPs.
struct PingPong {
  LpId lps;
  std::uint32_t tokens;
  double crossing;
  std::uint32_t hops;  ///< The approximate total.
};

double nanoseconds_per_event(const Result& result);

/// Nanoseconds per hop. The first third of the hops is not timed, because starting threads and touching memory
/// would dominate so short a run.
double time_ping_pong(const PingPong& ping_pong, Config config);

}  // namespace weft::detail
