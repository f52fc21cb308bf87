// The half of a worker that knows the model's types: its LPs, their events and their history.
// The other half calls it a batch at a time, so a model is compiled once and not once per protocol.
#pragma once

#include <cstddef>
#include <cstdint>

#include "weft/sched/counters.hpp"
#include "weft/sched/partition/halts.hpp"
#include "weft/sched/partition/outbox.hpp"
#include "weft/sched/partition/owners.hpp"
#include "weft/sched/platform/port.hpp"

namespace weft::detail {

/// What becomes of messages, beyond what `Counters` tells.
struct Traffic {
  std::uint64_t sent = 0;  ///< By handlers, to any worker.
  std::uint64_t barren_events = 0;
  std::uint64_t received = 0;  ///< From other workers, anti-messages included.
  std::uint64_t anti_received = 0;
  std::uint64_t anti_posted = 0;     ///< To other workers.
  std::uint64_t anti_too_late = 0;   ///< Their victim had been handled.
  std::uint64_t anti_too_early = 0;  ///< Their victim had not arrived.
};

/// What a partition has done, for the other half of its worker and for the results.
struct Ledger {
  Counters counters;
  Traffic traffic;
  Halts halts;
  std::uint64_t checksum = 0;  ///< The sum of its LPs' checksums.
  Stamp frontier;              ///< The latest committed event. Under Time Warp only its time is kept.
};

/// Bytes in use: in the engine's own arrays, and in single objects on the heap.
struct Footprint {
  std::size_t pages = 0;
  std::size_t heap = 0;
};

/// The parts of a worker that its partition works with.
struct Workplace {
  WorkerId id;
  const Owners& owners;
  Outbox& outbox;
  Ledger& ledger;
  Clock& clock;
};

/// The events that a partition has handled and cannot commit yet.
class Speculation {
 public:
  virtual ~Speculation() = default;
  [[nodiscard]] virtual std::uint64_t uncommitted() const = 0;
  /// About how many of them are later than `time`.
  [[nodiscard]] virtual std::uint64_t uncommitted_after(Time time) const = 0;
  /// Keeps them within about `bytes` and `events` from now on, and returns how many that allows.
  virtual std::uint64_t limit_history(std::size_t bytes, std::uint64_t events) = 0;
  /// Undoes all those at or after `bound`.
  virtual void roll_back_to(const Stamp& bound) = 0;
};

class Partition {
 public:
  virtual ~Partition() = default;

  /// Constructs the LPs and calls `init` for each. `now_and_then` may throw, to give up.
  virtual void initialise(const std::function<void()>& now_and_then) = 0;
  virtual void accept(const Parcel& parcel) = 0;
  /// Takes up to `most` messages that precede `bound` off the pending set. Returns how many it took.
  virtual std::uint32_t execute(const Stamp& bound, std::uint32_t most) = 0;
  /// Makes everything before `gvt` final: frees its history, and passes its records on.
  virtual void commit(const Stamp& gvt) = 0;

  /// The earliest pending message.
  virtual Stamp next() = 0;
  /// Whether anything is pending that has not been withdrawn. Between runs only.
  virtual bool has_events() = 0;
  [[nodiscard]] virtual std::size_t pending() const = 0;
  /// Records that nobody will read are not kept.
  virtual void want_records(bool wanted) = 0;
  /// Whether committed records are piling up faster than they are delivered.
  [[nodiscard]] virtual bool is_backlogged() const = 0;

  [[nodiscard]] virtual std::size_t bytes_per_message() const = 0;
  [[nodiscard]] virtual Footprint memory() const = 0;
  /// Frees whatever is held only for speed. Between runs only.
  virtual void release_memory() = 0;

  /// Null if every event is final as soon as it is handled.
  virtual Speculation* speculation() { return nullptr; }
};

using PartitionFactory = std::function<std::unique_ptr<Partition>(const Workplace&)>;

}  // namespace weft::detail
