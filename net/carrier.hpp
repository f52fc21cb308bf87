// The transport between processes (ranks). It carries frames of bytes between any two. No call waits for
// another rank.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace weft::detail {

/// Not thread-safe.
class Carrier {
 public:
  struct Frame {
    unsigned from;
    std::string bytes;
  };

  /// Does not wait for the other ranks. Each of them receives an empty frame after all the frames that were
  /// sent to it. What they send to this rank afterwards may stay in their `undelivered` count for ever.
  virtual ~Carrier() = default;

  [[nodiscard]] virtual unsigned rank() const = 0;
  [[nodiscard]] virtual unsigned size() const = 0;

  /// `bytes` must not be empty. Frames from one rank to another arrive in order.
  virtual void send(unsigned to, std::string bytes) = 0;
  virtual std::optional<Frame> receive() = 0;
  /// The approximate number of sent bytes that are still buffered, because their receivers have not taken them
  /// yet. Sending makes progress only during calls of this function or `receive`.
  virtual std::size_t undelivered() = 0;

  /// Whether its ranks include all the processes that were started together.
  [[nodiscard]] virtual bool has_whole_job() const { return true; }
  /// Announces that the process is about to start threads, which will not use the carrier.
  virtual void expect_threads() {}
};

}  // namespace weft::detail
