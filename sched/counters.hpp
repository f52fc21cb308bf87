// What a worker counts.
#pragma once

#include <cstdint>

namespace weft {

/// Counts since the simulation began, of one worker or of all.
struct Counters {
  std::uint64_t committed_events = 0;    ///< Events that really happened.
  std::uint64_t processed_events = 0;    ///< Events handled, those rolled back included.
  std::uint64_t rolled_back_events = 0;  ///< Events handled and then undone.
  std::uint64_t rollbacks = 0;           ///< Times that an LP was taken back.
  std::uint64_t anti_messages = 0;       ///< Sends withdrawn by a rollback, local ones included.
  std::uint64_t remote_messages = 0;     ///< Events sent to another worker.
  std::uint64_t null_messages = 0;
  std::uint64_t gvt_rounds = 0;
  std::uint64_t gvt_messages = 0;
};

/// How often each block fired, in the net with which Spolon, Santana and Santana (2000) draw a Time Warp
/// process. A message here is one between workers. Counted under `Sync::optimistic` only.
struct Blocks {
  std::uint64_t receiving = 0;       ///< Messages and anti-messages received.
  std::uint64_t store_message = 0;   ///< Messages queued.
  std::uint64_t store_anti = 0;      ///< Anti-messages that came before their message, and waited.
  std::uint64_t cancel_anti = 0;     ///< Messages that met such an anti-message.
  std::uint64_t cancel_message = 0;  ///< Anti-messages, local ones too, whose event was still pending.
  std::uint64_t rollback = 0;
  std::uint64_t send_anti = 0;      ///< Anti-messages that rollbacks sent to other workers.
  std::uint64_t local_running = 0;  ///< Events handled.
  std::uint64_t send_message = 0;   ///< Events sent to other workers.
  std::uint64_t store_new = 0;      ///< Events sent within the worker.
  std::uint64_t next_message = 0;   ///< Events that sent nothing.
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
