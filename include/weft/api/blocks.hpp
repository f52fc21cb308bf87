// A worker's internal counts, for Weft's own reports, benchmarks and tests.
#pragma once

#include <cstdint>

namespace weft::detail {

/// Counts of the overheads that could grow with the number of workers.
struct Overheads {
  std::uint64_t steps = 0;    ///< Worker steps that handled or received something.
  std::uint64_t parcels = 0;  ///< Parcels of events sent.
  // On a virtual machine only:
  std::uint64_t lines = 0;     ///< Cache lines taken from other workers.
  std::uint64_t switches = 0;  ///< Preemptions in the middle of a turn of the GVT algorithm.
  std::uint64_t moves = 0;     ///< Steps of PRN's auxiliary processors, all counted for the first worker.
};

/// How often each block fired, in the Petri net with which Spolon, Santana and Santana (2000) model a Time Warp
/// process. "Message" here means a message between workers. Counted only under Time Warp.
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

}  // namespace weft::detail
