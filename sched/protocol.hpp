// A synchronisation protocol tells a worker what it may handle, and how far the simulation has committed.
// Everything else that a worker does is the same under all of them.
#pragma once

#include <cstdint>
#include <memory>

#include "../gvt/algorithm.hpp"
#include "transport/parcel.hpp"

namespace weft::detail {

class Worker;

struct Permit {
  Stamp bound = end_of_time;  ///< Only messages before this.
  std::uint32_t most = ~std::uint32_t{0};
};

/// One worker's side of a protocol, for one launch.
class Protocol {
 public:
  virtual ~Protocol() = default;

  /// Asked after the inbox has been drained, unless `skips_inbox`. `next` is the earliest pending message.
  virtual Permit permit(const Stamp& next) = 0;
  /// Messages with times up to the result are sent now. Later ones may be held back to fill a parcel. `clock`
  /// is the time of the worker's local minimum. The result is never earlier, so GVT need not account for held
  /// messages.
  virtual Time horizon(Time /*clock*/) { return never; }
  virtual void on_send(WorkerId /*to*/, Label& /*label*/) {}
  /// Called for every parcel, after its events have been added to the pending set.
  virtual void on_receive(const Parcel& /*parcel*/) {}
  /// Called once per step, with nothing in the outbox up to the horizon.
  virtual void synchronise(Turn turn) = 0;
  [[nodiscard]] virtual const Stamp& gvt() const = 0;
  /// Whether the worker's next step leaves its inbox unread.
  [[nodiscard]] bool skips_inbox() const { return skips_inbox_; }

 protected:
  void skip_inbox(bool skips) { skips_inbox_ = skips; }

 private:
  bool skips_inbox_ = false;
};

/// What the workers' sides of a protocol share. It outlives them.
class Synchronisation {
 public:
  virtual ~Synchronisation() = default;
  virtual std::unique_ptr<Protocol> join(Worker& worker) = 0;
  virtual GvtHelper* helper() { return nullptr; }
};

}  // namespace weft::detail
