// What a worker counts.
#pragma once

#include <cstdint>

namespace weft {

/// Counts since the simulation began, of one worker or of all.
struct Counters {
  std::uint64_t committed_events = 0;    ///< Events that really happened.
  std::uint64_t processed_events = 0;    ///< Events handled, those rolled back included.
  std::uint64_t rolled_back_events = 0;  ///< Events handled and then undone.
  std::uint64_t rollbacks = 0;           ///< Times that an LP was rolled back.
  std::uint64_t anti_messages = 0;       ///< Sends cancelled by a rollback, including local ones.
  std::uint64_t remote_messages = 0;     ///< Events sent to another worker.
  std::uint64_t null_messages = 0;
  std::uint64_t gvt_rounds = 0;
  std::uint64_t gvt_messages = 0;
};

/// Where a worker's time went, in seconds. Measured only under `Config::profile`.
struct TimeSpent {
  double events = 0;    ///< Handling events that were not undone, with their queueing and state saving.
  double rollback = 0;  ///< Handling events that were undone, and undoing them.
  double gvt = 0;       ///< GVT, null messages or barriers, and fossil collection.
  double inbox = 0;     ///< Sending and receiving.
  double idle = 0;      ///< Waiting: out of events, throttled or blocked.
};

}  // namespace weft
