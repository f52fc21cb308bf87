// Copies of the events that have been handled, on their way to `Simulation::on_event`. Their type is erased, so
// a model that is never traced compiles nothing for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "../events/envelope.hpp"
#include "partition_stats.hpp"
#include "record_merger.hpp"

namespace weft::detail {

struct TracedEvent {
  LpId sender;
  std::shared_ptr<const void> event;
};

class Trace {
 public:
  /// Copies the event of the message that begins with this header.
  using Copy = std::shared_ptr<const void> (*)(const Header&);

  static std::unique_ptr<Trace> make(WorkerId workers, Copy copy, std::size_t event_bytes);
  virtual ~Trace() = default;

  virtual RecordMerger<TracedEvent>& queue() = 0;

  // The workers call the following functions. An `entry` is a position in the worker's history.
  virtual void note(WorkerId worker, const Header& event, std::uint64_t entry) = 0;
  virtual void withdraw(WorkerId worker, std::uint64_t entry) = 0;
  virtual void commit(WorkerId worker, const Stamp& gvt) = 0;
  /// Between launches: forgets the events from `first` on, committed or not.
  virtual void discard(WorkerId worker, const Stamp& first) = 0;
  [[nodiscard]] virtual bool is_backlogged(WorkerId worker) const = 0;
  [[nodiscard]] virtual Footprint memory(WorkerId worker) const = 0;
  virtual void release_memory(WorkerId worker) = 0;
};

}  // namespace weft::detail
