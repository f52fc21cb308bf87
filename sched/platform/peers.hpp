// The other ranks of a distributed simulation, as one worker pool sees them between launches.
//
// Each rank numbers all the workers cyclically, starting from its own first worker. So its own workers are
// those below `Config::threads`, as in a simulation with one process.
#pragma once

#include "status.hpp"

namespace weft::detail {

class Peers {
 public:
  virtual ~Peers() = default;

  // These three are collectives: all processes call them in the same order, and get the same answers. Each
  // throws if another process has failed.

  /// Returns when all parcels that were sent before, by any process, can be received.
  virtual void exchange_parcels() = 0;
  virtual Stamp reduce_gvt(const Stamp& own) = 0;
  /// Combines the statuses of all processes. It also passes any process's interrupt to the `StopFlag` of each,
  /// and returns only when the records that were sent have arrived.
  virtual Status reduce_status(Status own) = 0;

  // The remaining functions do not wait for the other processes.

  /// Sends the records before `gvt` to the first process. Their events must have been committed.
  virtual void send_records(const Stamp& gvt) = 0;
  /// Any worker may call this during `init`. It passes an interrupt to this process's `StopFlag` without
  /// waiting for `reduce_status`.
  virtual void poll_interrupt() = 0;
  /// This process's number for the first worker of the first process.
  [[nodiscard]] virtual WorkerId root() const = 0;
  /// About how long a message takes.
  [[nodiscard]] virtual Nanoseconds delay() const = 0;
  /// The number of processes that send their records to this one.
  [[nodiscard]] virtual unsigned record_senders() const = 0;
};

}  // namespace weft::detail
