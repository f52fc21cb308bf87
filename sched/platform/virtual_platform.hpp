// Steps the real workers from the calling thread. Each has a virtual clock that its actions advance by their
// costs, and the one whose clock is earliest moves next. After every step the worker's GVT is checked against
// the true one, and a violation throws `std::logic_error` with the seed that replays it.
#pragma once

#include <weft/api/virtual_machine.hpp>
#include "platform.hpp"

namespace weft::detail {

struct VirtualSettings {
  VirtualMachine machine;
  WorkerId workers;
  bool keeps_order;  ///< Parcels from one worker to another do not overtake each other.
  bool is_cluster;   ///< Workers cannot see what is on its way to them, and some links are very slow.
};

std::unique_ptr<Platform> make_virtual_platform(const VirtualSettings& settings);

}  // namespace weft::detail
