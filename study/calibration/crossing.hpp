// Times what passes between two cores, by itself.
#pragma once

#include <functional>

namespace weft::detail {

/// Calls `job` with 0 and with 1 at once, on threads bound to two cores. Rethrows what either throws.
void on_two_cores(const std::function<void(unsigned side)>& job);

/// Nanoseconds for a cache line to change hands.
double time_line();

/// In nanoseconds.
struct ParcelTimes {
  double handling;  ///< The mean of what sending and receiving take.
  double one_way;   ///< From the start of the one to the end of the other.
};

/// Passes a parcel of one event back and forth, through the outboxes and inboxes that workers use.
ParcelTimes time_parcel();

}  // namespace weft::detail
