// What it takes to roll back an LP whose state is copied only now and then: those copies, and the events since.
// The events may be committed already, so the journal owns their boxes. It goes with its LP when that moves.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "../events/event_log.hpp"
#include "checkpoint_tuner.hpp"

namespace weft::detail {

template <class Process, class Packer>
struct LpJournal final : AnyJournal {
  struct Checkpoint {
    std::size_t position;  ///< It is the LP just before this one of the events.
    std::uint64_t entry;   ///< That event's position in the history.
    std::unique_ptr<Process> lp;
  };

  /// How many checkpoints no rollback can need, if the history is committed before `first_uncommitted`.
  [[nodiscard]] std::size_t outdated(std::uint64_t first_uncommitted) const {
    std::size_t count = 0;
    while (count + 1 < checkpoints.size() && checkpoints[count + 1].entry < first_uncommitted) ++count;
    return count;
  }

  /// Drops the first `count` checkpoints, and the events before the next one. Each is passed on first.
  void drop(std::size_t count, ChunkPool& pool, auto take_copy, auto take_event) {
    const std::size_t first_kept = count < checkpoints.size() ? checkpoints[count].position : events.size();
    for (std::size_t at = 0; at < first_kept; ++at) take_event(events[at]);
    events.drop_front(first_kept, pool);
    for (std::size_t at = 0; at < count; ++at) take_copy(std::move(checkpoints[at].lp));
    checkpoints.erase(checkpoints.begin(), checkpoints.begin() + static_cast<std::ptrdiff_t>(count));
    for (Checkpoint& checkpoint : checkpoints) checkpoint.position -= first_kept;
  }

  /// The next event is to get a checkpoint.
  [[nodiscard]] bool is_due() const {
    return since_checkpoint >= price.interval || price.caution == Caution::at_gvt;
  }

  std::size_t since_checkpoint = 0;  ///< Events. Huge if there is no checkpoint.
  Price price;
  EventLog<typename Packer::Message> events;
  std::vector<Checkpoint> checkpoints;
};

}  // namespace weft::detail
