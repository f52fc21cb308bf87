// Routes the messages that handlers have sent: to the worker's own pending set or timer table, or to its
// outbox.
//
// It processes many messages at once, in short passes. If they were routed one at a time, each event would end
// in a long chain of dependent operations (delay, owner, bucket, address) with an unpredictable branch, and the
// next event would have to wait for that.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "../events/pending_set.hpp"
#include "../events/ring.hpp"
#include "../events/timer_table.hpp"
#include "worker_context.hpp"

namespace weft::detail {

/// Calls a job for each worker, on that worker's thread, and waits for all.
using ForEachWorker = std::function<void(const std::function<void(WorkerId)>&)>;

template <std::size_t Bytes>
class Router {
 public:
  using Message = Envelope<Bytes>;

  /// `dispose` frees the event of a message. It is null if events are stored inline.
  Router(PendingSet<Bytes>& pending, TimerTable<Bytes>& timers, void (*dispose)(const Message&),
         const WorkerContext& context)
      : pending_(pending), timers_(timers), dispose_(dispose), context_(context) {}

  /// Routes what handlers have just sent, between two positions of `sent`. If that `is_revocable`, a
  /// cancellation that removes its timer from the table is replaced in `sent` by the timer's anti-message.
  void route(Ring<Message>& sent, std::uint64_t first, std::uint64_t last, bool is_revocable);
  /// Routes all messages from `first` on irrevocably, and returns their memory to the system as it goes.
  void route_burst(Ring<Message>& sent, std::uint64_t first);
  /// Undoes a revocable routing, by routing the opposite of each message.
  void withdraw(const Ring<Message>& sent, std::uint64_t first, std::uint64_t last);
  /// Routes a message that no handler has just sent.
  void route(const Message& message);
  /// Adds messages for this worker's own LPs to the pending set.
  void enqueue(std::span<const Message> messages);

  /// After a change of owners, moves each pending message to the router in `all` that now has its LP. The
  /// receivers normally reuse the memory that the messages leave. If `on_own_threads` is set, each receiver
  /// instead copies its messages on its own thread, so that their new memory is on its NUMA node. It calls
  /// `should_continue` between pieces, and returns false if it stopped early. It must then be called again
  /// before the pending set is used.
  bool regroup(std::span<Router* const> all, const ForEachWorker& on_own_threads,
               const std::function<bool()>& should_continue);

  /// The number of anti-messages and cancellations in the pending set. Code that removes one must decrement it.
  std::size_t withdrawals = 0;

 private:
  void keep(const Message& message);
  void route_group(std::span<Message> group, bool is_revocable);
  bool offer_to_table(Message& message, bool is_revocable);

  PendingSet<Bytes>& pending_;
  TimerTable<Bytes>& timers_;
  void (*dispose_)(const Message&);
  WorkerContext context_;
  std::optional<Owners::Block> block_ = context_.owners.block_of(context_.id);
};

}  // namespace weft::detail
