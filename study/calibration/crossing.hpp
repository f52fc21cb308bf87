// Microbenchmarks of communication between two cores.
#pragma once

#include <functional>

namespace weft::detail {

/// Calls `job` with 0 and with 1 at once, on threads bound to two cores. Rethrows what either throws.
void on_two_cores(const std::function<void(unsigned side)>& job);

/// Nanoseconds for a cache line to move to the other core.
double time_line();

/// In nanoseconds.
struct ParcelTimes {
  double handling;  ///< The mean of the times to send and to receive.
  double one_way;   ///< From the start of sending to the end of receiving.
};

/// Passes a parcel of one event back and forth, through the outboxes and inboxes that workers use.
ParcelTimes time_parcel();

}  // namespace weft::detail
