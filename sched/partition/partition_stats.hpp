// What a partition has done, for the other half of its worker, for the tuner and for the results.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <weft/api/counters.hpp>
#include "halts.hpp"
#include "memory_meter.hpp"
#include "probes.hpp"
#include "traffic_samples.hpp"

namespace weft::detail {

/// Counts of messages that `Counters` does not have.
struct Traffic {
  std::uint64_t sent = 0;  ///< By handlers, to any worker.
  std::uint64_t events_without_sends = 0;
  std::uint64_t received = 0;  ///< From other workers, anti-messages included.
  std::uint64_t anti_received = 0;
  std::uint64_t anti_posted = 0;     ///< To other workers.
  std::uint64_t anti_too_late = 0;   ///< Anti-messages whose event had been handled.
  std::uint64_t anti_too_early = 0;  ///< Anti-messages whose event had not arrived.
};

/// A worker's time in batches of events, and how much of it was spent on states that are expensive to copy.
struct WorkerTimes {
  Nanoseconds busy = 0;
  Nanoseconds idle = 0;          ///< Between batches.
  Nanoseconds first_copies = 0;  ///< The first copy of each LP, and the first after it has changed workers.
  Nanoseconds copying = 0;
  Nanoseconds restoring = 0;

  [[nodiscard]] Nanoseconds for_states() const { return first_copies + copying + restoring; }
};

/// The part of the `handling` time for `processed` events that was spent on the `undone` ones, both handling
/// and undoing them. Undoing an event takes about as long as a light event, however slow the handlers are.
inline double time_for_undone(double handling, double processed, double undone) {
  constexpr double longest_undoing = 200;
  const double undoing = std::min(handling / std::max(1.0, processed + undone), longest_undoing) * undone;
  return undoing + (handling - undoing) * std::min(1.0, undone / std::max(1.0, processed));
}

struct PartitionStats {
  Counters counters;
  Traffic traffic;
  WorkerTimes times;
  Halts halts;
  TrafficSamples samples;
  std::uint64_t checksum = 0;  ///< The sum of its LPs' checksums.
  Stamp frontier;              ///< The latest committed event. Under Time Warp only its time is kept.
  Footprint metered;           ///< What has been reported to the memory meter.
  /// An allocation failed while events were being moved, so some may be in two places. To avoid a double free,
  /// no event is freed any more.
  bool has_lost_track = false;
  EventProbe* event_probe = nullptr;
  RollbackProbe* rollback_probe = nullptr;
};

}  // namespace weft::detail
