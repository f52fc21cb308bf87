// Removes cancelled messages from a pending set, together with their withdrawals (anti-messages and
// cancellations).
//
// A withdrawal has the same stamp as the message that it cancels, and sorts just before it. So the two meet at
// the head of the queue, with no index and no search. Pairs that lie far in the future would accumulate. So
// when there are many, a purge pops the whole queue in order and puts back the live messages. That needs no
// extra memory, and can stop at any point.
#pragma once

#include <functional>
#include <vector>

#include "pending_set.hpp"

namespace weft::detail {

template <std::size_t Bytes>
class Purge {
 public:
  using Message = Envelope<Bytes>;
  using Dispose = void (*)(const Message&);

  /// `withdrawals` is the number of withdrawals in `pending`. `dispose` is called for each message that is
  /// removed.
  Purge(PendingSet<Bytes>& pending, std::size_t& withdrawals, Dispose dispose)
      : pending_(pending), withdrawals_(withdrawals), dispose_(dispose) {}

  /// Pops the withdrawal at the head and all other messages with its stamp, and puts back the live ones. The
  /// message that each anti-message cancels must be among them.
  void clear_head();

  /// Purges the whole set, but stops early if `gives_up` returns true. Timers with a stamp in `revocable` are
  /// not removed, because a rollback could still undo their cancellations.
  void clear_all(std::vector<Stamp> revocable, const std::function<bool()>& gives_up);

 private:
  void take_tied();
  void annihilate_pairs();
  void cancel_timers();
  void drop(const Message& message);

  PendingSet<Bytes>& pending_;
  std::size_t& withdrawals_;
  Dispose dispose_;
  std::vector<Message> tied_;  // Messages with one stamp, in order.
};

}  // namespace weft::detail
