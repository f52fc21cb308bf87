// Throttles decide how far a Time Warp worker runs ahead. They change the speed of a run, never its result.
#pragma once

#include <cstdint>
#include <limits>

#include "basics.hpp"
#include "counters.hpp"

namespace weft {

/// What a worker knows before it handles a batch of events.
struct WorkerView {
  unsigned worker = 0;
  Time gvt = 0;
  Time next = 0;           ///< The time of its earliest pending event.
  Time slowest = 0;        ///< The earliest clock that another worker has published; infinite if all are idle.
  std::uint64_t lead = 0;  ///< About how many events it has handled beyond `slowest`.
  Counters counters;       ///< The worker's own counters so far. Those of GVT are 0.
  Time latest = 0;         ///< The latest time of any event that it has handled, even one since rolled back.
};

/// What the worker may do in that batch. The event at GVT is always allowed, so no throttle can stall a run.
struct Allowance {
  std::uint32_t events = std::numeric_limits<std::uint32_t>::max();
  Time horizon = std::numeric_limits<Time>::infinity();  ///< Only events before this time.
};

/// Each worker has a policy of its own, and asks it once per batch, always from one thread at a time.
class ThrottlePolicy {
 public:
  virtual ~ThrottlePolicy() = default;
  virtual Allowance allow(const WorkerView& view) = 0;
};

}  // namespace weft
