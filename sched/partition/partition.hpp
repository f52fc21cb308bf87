// The half of a worker that knows the model's types. It holds the worker's LPs and calls their handlers.
//
// The other half, `Worker`, calls it a batch at a time, so a model need not be compiled once for each protocol.
// The pending events, the records, the history and the replay snapshot have interfaces of their own.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "event_queue.hpp"
#include "record_output.hpp"
#include "snapshot.hpp"
#include "speculation.hpp"
#include "worker_context.hpp"

namespace weft::detail {

/// The states that own memory, but are small enough to be copied with every event.
struct SmallStates {
  double share = 0;      ///< Of all LPs.
  double copy_time = 0;  ///< In nanoseconds, as a mean over all LPs. The other LPs count as 0.
};

class Partition {
 public:
  virtual ~Partition() = default;

  /// Constructs its LPs from `first` on, and calls `init` for each. It calls `should_continue` periodically,
  /// and after every LP once there is an interrupt. The argument is the first LP that may not be initialised
  /// yet. `should_continue` may throw.
  virtual void initialise(LpId first, const std::function<bool(LpId)>& should_continue) = 0;
  /// Takes up to `most` messages that precede `bound` from the pending set. If the stop flag is set, it stops
  /// after the first. Returns how many it took.
  virtual std::uint32_t execute(const Stamp& bound, std::uint32_t most) = 0;
  /// Makes everything before `gvt` final: frees its history, and passes its records on.
  virtual void commit(const Stamp& gvt) = 0;
  /// Removes withdrawn messages from the pending set, except those that a rollback could revive.
  virtual void purge_withdrawn() = 0;

  [[nodiscard]] EventQueue& events() const { return *events_; }
  [[nodiscard]] RecordOutput& records() const { return *records_; }
  /// Null while every event is final as soon as it is handled.
  virtual Speculation* speculation() { return nullptr; }
  /// Returns an empty snapshot, or null if the model's states cannot be copied.
  [[nodiscard]] virtual std::unique_ptr<Snapshot> make_snapshot() = 0;

  [[nodiscard]] virtual Footprint memory() const = 0;

  // The remaining functions require that the workers are quiescent.

  /// Frees the memory that is kept only for speed.
  /// Once `should_continue` returns false, the remaining copies of states are left to a later call.
  virtual void release_memory(const std::function<bool()>& should_continue) = 0;
  /// Says how many LPs a core's cache holds. With more than that, it takes steps to hide the cache misses.
  virtual void set_cached_lps(LpId count) = 0;
  /// Notes the mean time of an event in the last batch, in nanoseconds. The partition uses it to decide whether
  /// to prefetch the contents of states.
  virtual void note_event_time(double time) = 0;
  /// Estimates what share of all states would be copied with every event rather than periodically, if a worker
  /// had so many LPs with pending events.
  [[nodiscard]] virtual SmallStates small_states(std::size_t /*active_lps*/) const { return {}; }
  /// Estimates the nanoseconds for copying the state of any worker's LP. It is 0 if that is unknown, or if the
  /// state is not saved periodically.
  [[nodiscard]] virtual double copy_time_of(LpId /*lp*/) const { return 0; }
  /// Frees the events that have been committed.
  virtual void rest() {}
  /// A partition that was made without a history ignores this.
  virtual void keep_history(bool /*wanted*/) {}
  /// Called for each of `all` before the owners change to `next`.
  virtual void hand_over_lps(std::span<Partition* const> /*all*/, const Owners& /*next*/) {}
  /// Called on the worker's own thread, before the owners change to a placement `next` that mixes the LPs. It
  /// may give new memory to the states that it is about to gain.
  virtual void prepare_to_gain_lps(const Owners& /*next*/) {}
  /// Destroys the events that own memory. They may lie in another partition's chunks, so all partitions do
  /// this before any is destroyed.
  virtual void destroy_events() { events().destroy_events(); }

 protected:
  Partition(EventQueue& events, RecordOutput& records) : events_(&events), records_(&records) {}

 private:
  EventQueue* events_;
  RecordOutput* records_;
};

using PartitionFactory = std::function<std::unique_ptr<Partition>(const WorkerContext&)>;

}  // namespace weft::detail
