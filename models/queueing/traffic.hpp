// What can be told of a network of queues without running it.
#pragma once

#include <string>
#include <vector>

#include "network.hpp"

namespace weft::detail {

/// A line for each reason why the network has no steady state: a station cannot keep up, jobs enter that can
/// never leave, or the jobs of a closed network can.
std::vector<std::string> traffic_warnings(const Network& network);

/// A length of run after which the averages have usually settled.
Time settling_time(const Network& network);

}  // namespace weft::detail
