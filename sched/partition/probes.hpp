// What a partition tells a measurement that has been asked for. Both probes are null otherwise, and both are
// called only from functions that an ordinary event does not reach.
#pragma once

#include <cstdint>

#include "../events/envelope.hpp"

namespace weft::detail {

/// Watches every handler of a sequential run.
class EventProbe {
 public:
  virtual ~EventProbe() = default;

  virtual void begin_launch() = 0;
  virtual void end_launch() noexcept = 0;

  virtual void before_handler(const Header& event) = 0;
  /// Not called if the handler throws.
  virtual void after_handler() = 0;
  /// Called for each message that the last handler has sent, or that calls of `init` have.
  virtual void note_send(const Header& message) = 0;
};

enum class RollbackCause : std::uint8_t {
  straggler,
  anti_message,
  engine,  ///< The workers have paused, or the history is full.
};

class RollbackProbe {
 public:
  virtual ~RollbackProbe() = default;
  /// A message from `sender` has undone so many `events` of `lp`.
  virtual void note_rollback(RollbackCause cause, LpId sender, LpId lp, std::uint64_t events) = 0;
};

}  // namespace weft::detail
