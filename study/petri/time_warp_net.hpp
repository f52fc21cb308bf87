// The whole net: a block for each station, the network that joins them, and GVT.
#pragma once

#include <cstdint>
#include <vector>

#include "block.hpp"

namespace weft::detail::petri {

struct TimeWarpNet {
  Net net;  ///< Its groups after `whole_net` are the stations, in order. Its times are in seconds.
  std::vector<BlockPlaces> blocks;
};

/// The net keeps a reference to `scenario`. It stops firing once every event before the end time is committed.
TimeWarpNet build_net(const Scenario& scenario, std::uint64_t seed);

}  // namespace weft::detail::petri
