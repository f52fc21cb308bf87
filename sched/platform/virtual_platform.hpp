// Steps the real workers from the calling thread. Each has a virtual clock, which its actions advance by their
// costs. The worker with the earliest clock runs next. After every step, the worker's GVT is checked against
// the true GVT. A violation throws `std::logic_error`, with the seed that replays it.
#pragma once

#include <weft/api/virtual_machine.hpp>
#include "platform.hpp"

namespace weft::detail {

struct VirtualSettings {
  VirtualMachine machine;
  WorkerId workers;
  bool keeps_order;  ///< Parcels from one worker to another do not overtake each other.
  /// Workers cannot see the parcels that are in transit to them, and some links are very slow.
  bool is_cluster;
};

std::unique_ptr<Platform> make_virtual_platform(const VirtualSettings& settings);

}  // namespace weft::detail
