// Synchronous windows. All workers handle the events within one lookahead of GVT, none of which can affect
// another worker inside that window, and then meet at a barrier that also finds the next GVT. A window starts
// at the earliest event, so idle gaps cost nothing.
#pragma once

#include "../protocol.hpp"
#include "channels.hpp"

namespace weft::detail {

std::unique_ptr<Synchronisation> make_windows(const Channels& channels, Barrier barrier);

}  // namespace weft::detail
