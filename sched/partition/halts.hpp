// Stops and errors that have been raised and have not yet taken effect.
//
// A worker treats the earliest bound as an event that it never handles. So GVT cannot pass the bound, and
// nothing beyond it commits on any worker. When GVT reaches it, the event that raised it is known to have
// really happened.
//
// With a lookahead, millions of events may call `stop()` before the first stop takes effect, and each of them
// ends a later run. So for a committed stop that has many others before it, only its time is stored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

struct Halt {
  Stamp bound;  ///< The run ends before this position.
  Stamp event;  ///< The event that raised it. It may be 0 for a stop that can no longer be rolled back.
  LpId lp = 0;
  std::exception_ptr error;  ///< Null for a stop.
  std::int64_t kind = 0;     ///< Of the event that failed, as the program numbers its kinds.

  /// Whether this halt takes precedence over another that ends the same run.
  [[nodiscard]] bool outranks(const Halt& other) const {
    return !error != !other.error ? !other.error : before(event, other.event);
  }
};

class Halts {
 public:
  [[nodiscard]] const Stamp& bound() const { return bound_; }
  /// The halts that could end the next run. It omits the stops that are known to come after another.
  [[nodiscard]] const std::vector<Halt>& all() const { return halts_; }
  /// Visits the bound of every halt, including those later stops.
  void for_each_bound(const std::function<void(const Stamp&)>& visit) const;
  /// Bytes on the heap.
  [[nodiscard]] std::size_t memory() const {
    return halts_.capacity() * sizeof(Halt) + (later_stops_ ? later_stops_->size() * sizeof(Time) : 0);
  }

  void add(Halt halt);

  /// No event before `gvt` will be rolled back.
  void commit(const Stamp& gvt) {
    if (halts_.size() >= many) compact(gvt);
  }

  /// Forgets those raised by the events of `lp` from `first` on, which have been rolled back.
  void withdraw(LpId lp, const Stamp& first) {
    if (!halts_.empty()) withdraw_some(lp, first);
  }

  /// Removes one stop that `event` has raised for the position just after itself.
  void remove_stop_after(const Stamp& event);

  /// Moves all the halts of `other` here.
  void adopt(Halts& other);

  /// Forgets those that have ended a run at `gvt`.
  void retire(const Stamp& gvt);

 private:
  static constexpr std::size_t many = 64;  // Fewer halts than this are not worth compacting.

  void compact(const Stamp& gvt);
  void withdraw_some(LpId lp, const Stamp& first);
  void put_off(Time stop);
  void recall_next_stop();
  void find_bound();

  Stamp bound_ = end_of_time;
  std::vector<Halt> halts_;
  // A heap. It is stored in a deque, which does not need twice the memory while it grows. If it is not empty,
  // `halts_` has a committed stop that is no later than any in it.
  std::optional<std::deque<Time>> later_stops_;
};

}  // namespace weft::detail
