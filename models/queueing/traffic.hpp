// Analyses a queueing network without running it.
#pragma once

#include <string>
#include <vector>

#include "network.hpp"

namespace weft::detail {

/// One warning for each reason why the network has no steady state: a station is overloaded, jobs enter but can
/// never leave, or jobs can leave a closed network.
std::vector<std::string> traffic_warnings(const Network& network);

/// A length of run after which the averages have usually settled.
Time settling_time(const Network& network);

}  // namespace weft::detail
