// The events that a speculating worker has handled and not yet committed, in the order in which it handled
// them.
//
// An entry holds an event, its LP as it was before, and the start of its sends in a second ring. Each entry
// links to the previous entry of its LP, so a rollback touches only that LP.
#pragma once

#include <array>
#include <cstdint>

#include "../events/envelope.hpp"
#include "../events/ring.hpp"

namespace weft::detail {

/// A cancellation and the timer that it cancels are `skipped`: no handler ran, but a rollback can revive them.
enum class EntryStatus : std::uint8_t { handled, failed, skipped, undone };

template <class Message, class Core, class Saved>
struct HistoryEntry {
  Message event;
  [[no_unique_address]] Core core;  ///< Its `last_entry` is the link.
  Saved saved;
  std::uint64_t first_sent;
  EntryStatus status;
};

template <class Entry>
class History : public Ring<Entry> {
 public:
  /// Null if that entry has been committed.
  [[nodiscard]] const Entry* find(std::uint64_t position) const {
    return position >= this->tail() ? &(*this)[position] : nullptr;
  }

  /// About how many entries are later than `time`. The answer is usually small, and the newest entries are in
  /// the cache, so the search starts from them.
  [[nodiscard]] std::uint64_t count_after(Time time) const {
    const auto is_later = [&](std::uint64_t age) {
      return age <= this->size() && (*this)[this->head() - age].event.time > time;
    };
    std::uint64_t span = 32;
    std::uint64_t later = 0;
    for (; is_later(later + span); span *= 2) later += span;
    while ((span /= 2) > 0) later += is_later(later + span) ? span : 0;
    return later;
  }

  // In the remaining functions, `last_entry` is that of the message's target LP.

  /// Whether `last_entry` is committed is unpredictable, so this selects the event without a branch.
  [[nodiscard, gnu::always_inline]] bool is_straggler(const Header& message, std::uint64_t last_entry) const {
    static constexpr Header earliest{-never, 0, 0, 0, 0};
    const std::array<const Header*, 2> last{&earliest, &(*this)[last_entry].event};
    return before(message, *last[last_entry >= this->tail() ? 1 : 0]);
  }

  [[nodiscard]] bool holds_victim_of(const auto& anti_message, std::uint64_t last_entry) const {
    for (const Entry* entry = find(last_entry); entry != nullptr && before(anti_message, entry->event);
         entry = find(entry->core.last_entry)) {
      if (annihilates(anti_message, entry->event)) return true;
    }
    return false;
  }

  /// Whether the message is a timer whose cancellation the LP has just taken.
  [[nodiscard]] bool has_cancelled(const Header& message, std::uint64_t last_entry) const {
    const Entry* const last = message.is(Kind::timer) ? find(last_entry) : nullptr;
    return last != nullptr && last->event.is(Kind::cancellation) && stamp_of(last->event) == stamp_of(message);
  }
};

}  // namespace weft::detail
