// Clears a pending set of withdrawn messages ahead of their time.
//
// An anti-message or a cancellation normally meets its victim at the head of the queue, with no index and no
// search. Pairs that lie far in the future would pile up, so they are swept out when they become many.
#pragma once

#include <vector>

#include "pending_set.hpp"

namespace weft::detail {

template <std::size_t Bytes>
struct Sweep {
  using Message = Envelope<Bytes>;

  PendingSet<Bytes>& pending;
  /// Anti-messages that have left the pending set and still wait for their victims.
  std::vector<Message>& waiting;
  /// Cancellations that a rollback could still withdraw. They and their timers stay.
  const std::vector<Message>& uncommitted;
  /// Called with each positive message that is removed.
  std::function<void(const Message&)> dispose;

  /// Returns how many anti-messages and cancellations are left in the pending set.
  std::size_t operator()() const;

 private:
  void annihilate_pairs(std::vector<Message> anti_messages) const;
  void remove_cancelled_timers(const std::vector<Message>& cancellations) const;
};

}  // namespace weft::detail
