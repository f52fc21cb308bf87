// One worker has every LP, so its next event is always safe, and is GVT.
#pragma once

#include "../protocol.hpp"

namespace weft::detail {

std::unique_ptr<Synchronisation> make_sequential();

}  // namespace weft::detail
