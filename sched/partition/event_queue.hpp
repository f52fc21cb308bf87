// A worker's pending messages: events, timers, and their withdrawals (anti-messages and cancellations).
//
// It depends only on the size of an envelope, so it is compiled in the library and not with each model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "../events/pending_set.hpp"
#include "../events/purge.hpp"
#include "../events/timer_table.hpp"
#include "router.hpp"
#include "worker_context.hpp"

namespace weft::detail {

enum class PurgeNeed : std::uint8_t { none, soon, now };

class EventQueue {
 public:
  virtual ~EventQueue() = default;

  virtual void accept(const Parcel& parcel) = 0;
  /// The earliest message, or a sentinel at the end of time. Valid until the next change.
  virtual const Header& head() = 0;
  Stamp next() { return stamp_of(head()); }
  /// How many messages it holds, withdrawn ones included.
  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t bytes_per_message() const = 0;
  /// Whether withdrawn messages are piling up.
  [[nodiscard]] virtual PurgeNeed purge_need() const = 0;

  // The remaining functions require that the workers are quiescent.

  /// Whether it holds anything that has not been withdrawn.
  virtual bool has_live_events() = 0;
  /// The time of the earliest such message, or `never`.
  virtual Time next_live_time() = 0;
  /// Shows `visit` every message, in no particular order.
  virtual void for_each_header(const std::function<void(const Header&)>& visit) const = 0;
  /// Purges all that has been withdrawn.
  virtual void purge_all() = 0;
  /// Does that, and says how many events are left. All are then in the pending
  /// set.
  virtual std::size_t count_live_events() = 0;
  /// After a change of owners, moves each message to the queue in `all` that now has its LP. See
  /// `Router::regroup`.
  virtual bool regroup(std::span<EventQueue* const> all, const ForEachWorker& on_own_threads,
                       const std::function<bool()>& should_continue) = 0;
  /// Like `regroup`, it returns false if `should_continue` has stopped it, and must then be called again.
  virtual bool discard_all(const std::function<bool()>& should_continue) = 0;
  /// Purges withdrawn messages if that would free enough memory. It stops early if `should_continue` returns
  /// false.
  virtual void purge_for_memory(const std::function<bool()>& should_continue) = 0;
  /// Makes the pending set redistribute all its messages over new buckets.
  virtual void reset_buckets() = 0;
  /// Destroys the events that own memory, just before the queue itself is destroyed.
  virtual void destroy_events() = 0;
};

/// What a queue must know of the model's types.
template <std::size_t Bytes>
struct QueueLayout {
  LpPrefetcher prefetcher;
  std::size_t box_size;  ///< 0 if events lie inside their envelopes.
  void (*dispose)(const Envelope<Bytes>&);
};

template <std::size_t Bytes>
class EventQueueOf final : public EventQueue {
 public:
  using Message = Envelope<Bytes>;

  EventQueueOf(const QueueLayout<Bytes>& layout, const WorkerContext& context);

  void accept(const Parcel& parcel) override;
  const Header& head() override;
  [[nodiscard]] std::size_t size() const override { return pending.size() + timers.size(); }
  [[nodiscard]] std::size_t bytes_per_message() const override { return sizeof(Message) + layout_.box_size; }
  [[nodiscard]] PurgeNeed purge_need() const override;
  bool has_live_events() override;
  Time next_live_time() override;
  void for_each_header(const std::function<void(const Header&)>& visit) const override;
  void purge_all() override;
  std::size_t count_live_events() override;
  bool regroup(std::span<EventQueue* const> all, const ForEachWorker& on_own_threads,
               const std::function<bool()>& should_continue) override;
  bool discard_all(const std::function<bool()>& should_continue) override;
  void purge_for_memory(const std::function<bool()>& should_continue) override;
  void reset_buckets() override;
  void destroy_events() override;

  /// The earliest message, ready to be popped from `pending`. It is a sentinel at the end of time if there is
  /// none, or if the workers are told to stop while a huge bucket is being spread.
  const Message& peek() {
    const Message& head = pending.peek_or_pause();
    return head.time < timers.earliest() ? head : release_timers(head.time);
  }
  /// Removes the withdrawal that `peek` has returned, and the message that it cancels. Neither may be subject
  /// to rollback.
  void take_withdrawn() { purge_.clear_head(); }

  /// Removes withdrawn messages, except for the `uncommitted` cancellations and their timers. An interrupt
  /// makes it give up.
  void purge(const std::vector<Message>& uncommitted);
  /// Call it with the workers quiescent, when the queue will be used without a history from now on.
  /// Anti-messages may remain, and annihilate when they reach the head.
  void end_speculation() { requeue_waiting(); }
  /// Frees the memory that is kept only for speed. The workers must be quiescent.
  void release_memory();
  /// Calls `visit` for every message, in no particular order.
  void for_each(const std::function<void(const Message&)>& visit) const {
    pending.for_each(visit);
    timers.for_each(visit);
  }
  [[nodiscard]] Footprint memory() const {
    return {pending.memory() + timers.memory(), size() * layout_.box_size};
  }

  PendingSet<Bytes> pending;
  TimerTable<Bytes> timers;
  Router<Bytes> router;
  std::vector<Message> waiting;  ///< Anti-messages that have reached the head before their positive messages.

 private:
  const Message& release_timers(Time head);
  void requeue_waiting();
  void purge_while(const std::function<bool()>& should_continue);

  QueueLayout<Bytes> layout_;
  Purge<Bytes> purge_;
  const StopFlag& stop_flag_;
  Traffic& traffic_;
  std::size_t unpurgeable_ = 0;  // Withdrawals that the last purge left.
  std::uint64_t sent_at_purge_ = 0;
};

}  // namespace weft::detail
