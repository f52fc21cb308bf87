// The half of a worker that knows the model's types: its LPs, their events and their history.
// The other half calls it a batch at a time, so a model is compiled once and not once per protocol.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <weft/api/counters.hpp>
#include "../transport/port.hpp"
#include "brake.hpp"
#include "copy_budget.hpp"
#include "halts.hpp"
#include "outbox.hpp"
#include "owners.hpp"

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

/// A worker's time in batches of events, and the parts of it that went on states that are dear to copy.
struct Effort {
  Nanoseconds busy = 0;
  Nanoseconds first_copies = 0;  ///< Of each LP. They are paid once, however long the run.
  Nanoseconds copying = 0;
  Nanoseconds restoring = 0;

  [[nodiscard]] Nanoseconds for_states() const { return first_copies + copying + restoring; }
};

/// What a partition has done, for the other half of its worker and for the results.
struct Ledger {
  Counters counters;
  Traffic traffic;
  Effort effort;
  Halts halts;
  std::uint64_t checksum = 0;  ///< The sum of its LPs' checksums.
  Stamp frontier;              ///< The latest committed event. Under Time Warp only its time is kept.
  /// An allocation failed while events were being moved, so some may be in two places. None is ever freed.
  bool has_lost_track = false;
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
  const Brake& brake;
};

/// The events that a partition has handled and cannot commit yet.
class Speculation {
 public:
  virtual ~Speculation() = default;
  [[nodiscard]] virtual std::uint64_t uncommitted() const = 0;
  /// None of them is later.
  [[nodiscard]] virtual Time latest() const = 0;
  /// About how many of them are later than `time`.
  [[nodiscard]] virtual std::uint64_t uncommitted_after(Time time) const = 0;
  /// Keeps them within about `bytes` and `events` from now on, and returns how many that allows.
  virtual std::uint64_t limit_history(std::size_t bytes, std::uint64_t events) = 0;
  /// Undoes all those at or after `bound`.
  virtual void roll_back_to(const Stamp& bound) = 0;

  /// New copies of states may take about `bytes` more than `heap` shows.
  virtual void limit_copies(std::size_t bytes, const HeapSample& heap) = 0;

  /// How long a handler has lately taken, or 0 if events have been quick. While they are slow, every copy of a
  /// state is timed, lest one that has suddenly grown is copied many times.
  virtual void expect_slow_events(Nanoseconds handler) = 0;
  /// For LPs that are too dear to roll back. All that the other workers sent before their clocks reached
  /// `peers` has been received. If `gvt_is_safe`, so has all that could withdraw the event at `gvt`.
  virtual void trust(Time peers, const Stamp& gvt, bool gvt_is_safe) = 0;
  /// Whether it has handled the event at `stamp` as safe, and so may be unable to undo it.
  [[nodiscard]] virtual bool has_relied_on(const Stamp& stamp) const = 0;
  /// Whether the last batch left an event, or a copy of a state, waiting for GVT.
  [[nodiscard]] virtual bool waits_for_gvt() const = 0;
};

enum class SweepNeed : std::uint8_t { none, soon, now };

class Partition {
 public:
  virtual ~Partition() = default;

  /// Constructs its LPs from `first` on, and calls `init` for each. Now and then, and for each LP after an
  /// interrupt, it asks `goes_on`, with the first LP that may be left, which may also throw.
  virtual void initialise(LpId first, const std::function<bool(LpId)>& goes_on) = 0;
  virtual void accept(const Parcel& parcel) = 0;
  /// Takes up to `most` messages that precede `bound` off the pending set, and none after the first once the
  /// brake is applied. Returns how many it took.
  virtual std::uint32_t execute(const Stamp& bound, std::uint32_t most) = 0;
  /// Makes everything before `gvt` final: frees its history, and passes its records on.
  virtual void commit(const Stamp& gvt) = 0;

  /// The earliest pending message.
  virtual Stamp next() = 0;
  virtual LpId next_target() = 0;
  /// Whether anything is pending that has not been withdrawn. Between runs only.
  virtual bool has_events() = 0;
  [[nodiscard]] virtual std::size_t pending() const = 0;
  /// Whether withdrawn messages are piling up in the pending set.
  [[nodiscard]] virtual SweepNeed sweep_need() const = 0;
  virtual void sweep_withdrawn() = 0;
  /// Before each launch. Here, traced events count as records. Those that nobody will read are not kept.
  virtual void want_records(bool wanted) = 0;
  /// Whether committed records are piling up faster than they are delivered.
  [[nodiscard]] virtual bool is_backlogged() const = 0;

  [[nodiscard]] virtual std::size_t bytes_per_message() const = 0;
  [[nodiscard]] virtual Footprint memory() const = 0;
  /// Frees whatever is held only for speed. Between runs only.
  virtual void release_memory() = 0;

  /// Null while every event is final as soon as it is handled.
  virtual Speculation* speculation() { return nullptr; }

  // The rest is for when the team has settled.

  /// Sweeps out all that has been withdrawn, and says how many events are left.
  virtual std::size_t count_live_events() = 0;
  /// Frees the events that have been committed.
  virtual void rest() {}
  /// A partition that was made without a history ignores this.
  virtual void keep_history(bool /*wanted*/) {}
  /// The owners have changed: passes each pending event to the one of `team` that now has its LP.
  virtual void regroup(std::span<Partition* const> team) = 0;
  virtual void discard_events() = 0;
  /// Destroys the events that own memory. They may lie in another partition's chunks, so the whole team does
  /// this before any of it is destroyed.
  virtual void dismantle() = 0;

  /// Copies its LPs and pending events, in place of its last copy.
  virtual void take_snapshot() = 0;
  /// Puts those LPs back, and passes the events to their present owners.
  virtual void restore_snapshot(std::span<Partition* const> team) = 0;
  virtual void drop_snapshot() = 0;
  /// Forgets the records of the events from `first` on.
  virtual void discard_records(const Stamp& first) = 0;
};

using PartitionFactory = std::function<std::unique_ptr<Partition>(const Workplace&)>;

}  // namespace weft::detail
