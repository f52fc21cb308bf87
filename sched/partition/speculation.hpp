// What the Time Warp protocol and the run loop can ask of a partition that keeps a history.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../../gvt/stamp.hpp"
#include "copy_budget.hpp"

namespace weft::detail {

/// The events that a partition has handled and cannot commit yet.
class Speculation {
 public:
  virtual ~Speculation() = default;
  [[nodiscard]] virtual std::uint64_t uncommitted() const = 0;
  /// An upper bound on the times of the uncommitted events.
  [[nodiscard]] virtual Time latest() const = 0;
  /// About how many of them are later than `time`.
  [[nodiscard]] virtual std::uint64_t uncommitted_after(Time time) const = 0;
  /// Keeps them within about `bytes` and `events` from now on, and returns how many that allows.
  virtual std::uint64_t limit_history(std::size_t bytes, std::uint64_t events) = 0;
  /// Between launches: undoes all events at or after the true GVT `bound`. The other events are then final, so
  /// it also routes their held bursts.
  virtual void roll_back_to(const Stamp& bound) = 0;

  /// New copies of states may take about `bytes` more than `heap` shows.
  virtual void limit_copies(std::size_t bytes, const HeapSample& heap) = 0;

  /// `handler` is the recent time of a handler, or 0 if events have been quick. While they are slow, states are
  /// copied often enough that coasting forward cannot delay an interrupt.
  virtual void expect_slow_events(Nanoseconds handler) = 0;
  /// For LPs that are too expensive to roll back. Everything that the other workers sent before their clocks
  /// reached `peers` has been received. If `gvt_is_safe`, so has every message that could cancel the event at
  /// `gvt`.
  virtual void trust(Time peers, const Stamp& gvt, bool gvt_is_safe) = 0;
  /// Whether it has handled the event at `stamp` as safe, and so may be unable to undo it.
  [[nodiscard]] virtual bool has_relied_on(const Stamp& stamp) const = 0;
  /// Whether the last batch left an event, or a copy of a state, waiting for GVT.
  [[nodiscard]] virtual bool waits_for_gvt() const = 0;
};

}  // namespace weft::detail
