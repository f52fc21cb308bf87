// A simulated parallel computer, defined by the cost of each action. One thread steps all the real workers on
// it. So a run can have any number of workers, can be replayed exactly, and has a true GVT that is known at
// every step.
#pragma once

#include <cstdint>
#include <functional>

#include "basics.hpp"

namespace weft {

/// What each action of a worker takes, in nanoseconds.
struct Costs {
  double event = 30;     ///< Taking an event from the pending set, handling it and queueing what it sends.
  double save = 10;      ///< Time Warp only: saving the state before an event, and collecting it as a fossil.
  double undo = 60;      ///< Undoing an event, or dealing with an anti-message.
  double message = 3;    ///< Sending or receiving one event, as part of a parcel.
  double parcel = 200;   ///< Sending or receiving a parcel of events, or a message of a protocol.
  double step = 150;     ///< The fixed part of a worker's step: its inbox, its throttle and its turn at GVT.
  double latency = 300;  ///< From sending a parcel until it can be received.
  double crowding = 0;   ///< Added to each event if there are several workers, whose cores slow each other.
  double line = 100;     ///< Taking a cache line of shared memory from another worker.
};

struct VirtualMachine {
  Costs costs;
  /// For testing. Workers run at unequal speeds and stall, and parcels are delayed. If the protocol allows it,
  /// parcels also overtake each other, or the workers share no memory. A run that stops advancing throws
  /// `std::logic_error`.
  bool erratic = false;
  std::uint64_t schedule_seed = 0;  ///< Chooses the erratic schedule.
  /// If set, an event costs this multiple of `costs.event`. The arguments are the LP, and the nanoseconds that
  /// the handler really took. A run whose weights depend on that time cannot be replayed.
  std::function<double(LpId lp, double handler)> event_weight{};
  /// If above 0, Weft tunes the run as it would on a real machine with that many cores: it moves LPs, and
  /// chooses any setting that `Config` leaves open. With 0, the number of workers and the placement do not
  /// change.
  unsigned cores = 0;
};

}  // namespace weft
