// One worker has every LP, so its next event is always safe, and is GVT.
#pragma once

#include "weft/sched/sync/protocol.hpp"

namespace weft::detail {

std::unique_ptr<Synchronisation> make_sequential();

}  // namespace weft::detail
