// Decides how much of its coast log a worker keeps.
//
// An LP whose saved state is older than the log must be copied again. A longer log makes that rarer, but
// new memory takes time too. So the log grows until its memory has taken as much time as those copies. For a
// run of any length, the total is then at most 1.4 times that of the best fixed length.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

class LogRetention {
 public:
  explicit LogRetention(std::size_t bytes_per_event) : bytes_per_event_(bytes_per_event) {}

  /// A state that was saved before this position must be saved again before its LP's next event.
  [[nodiscard]] std::uint64_t oldest_usable() const { return oldest_usable_; }

  /// A state was copied because the log did not reach back to an earlier copy.
  void note_forced_copy(Nanoseconds elapsed) { forced_ += elapsed; }
  void limit_bytes(std::size_t bytes) { longest_ = std::min(most_events, bytes / bytes_per_event_); }
  /// The event at `position` depends on a saved state that is no longer usable.
  void postpone_drop(std::uint64_t position) { drop_after_ = position + 1; }

  /// The records before `committed` are committed, and `busy` is the worker's total busy time. Returns the
  /// position before which no rollback can need a record any more.
  std::uint64_t advance(std::uint64_t head, std::uint64_t committed, Nanoseconds busy,
                        double time_per_fresh_byte) {
    if (committed < drop_after_) return 0;
    const std::uint64_t droppable = oldest_usable_;
    review(head, busy, indirect_costs * std::max(least_time_per_byte, time_per_fresh_byte));
    oldest_usable_ = std::max(oldest_usable_, head - std::min({head, length_, longest_}));
    drop_after_ = head;
    return droppable;
  }

 private:
  // In nanoseconds. Even if new memory is free, a long log costs cache misses.
  static constexpr double least_time_per_byte = 0.25;
  // A worker that waits for a huge page holds up all the others, and a longer log evicts states from the shared
  // cache. Factors from 3 to 9 gave the same speed on models with thousands of containers, 6% more than 1 did.
  static constexpr double indirect_costs = 4;
  // The log stops growing once forced copies take this share of the time, so a long run needs no more memory.
  static constexpr double negligible_share = 0.02;
  // Short enough to stay in the cache, and to hold few events that own memory.
  static constexpr std::uint64_t first_length = 512;
  // Links between records have 31 bits, and must also span the uncommitted events.
  static constexpr std::uint64_t most_events = std::uint64_t{1} << 28;

  // The log grows as soon as the copies of a period have taken too long. So if many states were saved at the
  // same time, they do not all have to be saved again at once.
  void review(std::uint64_t head, Nanoseconds busy, double time_per_byte) {
    const double excess = static_cast<double>(forced_) - negligible_share * static_cast<double>(busy - busy_);
    const double events = excess / time_per_byte / static_cast<double>(bytes_per_event_);
    if (events >= 1 && length_ < longest_) {
      length_ += static_cast<std::uint64_t>(events);
      forced_ -= static_cast<Nanoseconds>(excess);
    }
    constexpr std::uint64_t periods_per_length = 4;
    if (head < period_began_ + std::min(length_, longest_) / periods_per_length) return;
    period_began_ = head;
    busy_ = busy;
    forced_ = 0;
  }

  std::size_t bytes_per_event_;
  std::uint64_t length_ = first_length;
  std::uint64_t longest_ = first_length;
  std::uint64_t oldest_usable_ = 1;
  std::uint64_t drop_after_ =
      0;  // Events before this position may depend on states older than the usable ones.

  std::uint64_t period_began_ = 0;
  Nanoseconds busy_ = 0;    // At the start of the period.
  Nanoseconds forced_ = 0;  // Since then, without the time that has made the log grow.
};

}  // namespace weft::detail
