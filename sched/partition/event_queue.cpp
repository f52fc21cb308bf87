#include "event_queue.hpp"

#include <utility>

namespace weft::detail {
namespace {

// With this multiple of each worker's slack, the timer tables together stay within an eighth of the memory
// limit.
constexpr std::size_t slack_per_timer_table = 8;

}  // namespace

template <std::size_t Bytes>
EventQueueOf<Bytes>::EventQueueOf(const QueueLayout<Bytes>& layout, const WorkerContext& context)
    : pending({layout.prefetcher, layout.box_size > 0, context.memory_slack,
               [&flag = context.stop_flag] { return flag.is_set() || flag.is_interrupted(); }}),
      timers(slack_per_timer_table * context.memory_slack),
      router(pending, timers, layout.box_size > 0 ? layout.dispose : nullptr, context),
      layout_(layout),
      purge_(pending, router.withdrawals, layout.dispose),
      stop_flag_(context.stop_flag),
      traffic_(context.stats.traffic) {}

template <std::size_t Bytes>
const Header& EventQueueOf<Bytes>::head() {
  const Header& head = pending.earliest();
  if (head.time < timers.earliest() || timers.earliest() == never) return head;
  timers.release_earliest(pending, head.time);
  return pending.earliest();
}

template <std::size_t Bytes>
auto EventQueueOf<Bytes>::release_timers(Time head) -> const Message& {
  if (timers.earliest() < never) timers.release_earliest(pending, head);
  return pending.peek_or_pause();
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::accept(const Parcel& parcel) {
  const std::size_t withdrawals = router.withdrawals;
  router.enqueue(parcel.events<Message>());
  traffic_.received += parcel.events<Message>().size();
  traffic_.anti_received += router.withdrawals - withdrawals;
}

// A purge sorts every pending event, so it waits until it can remove a large share of them. A smaller share is
// enough once so many events have been sent since the last purge that its cost per event is negligible.
template <std::size_t Bytes>
PurgeNeed EventQueueOf<Bytes>::purge_need() const {
  constexpr std::size_t too_few = 1024;
  constexpr std::uint64_t sends_per_purged_message = 32;
  const std::size_t withdrawals = router.withdrawals;
  if (withdrawals <= too_few + 2 * unpurgeable_ || 8 * withdrawals <= pending.size()) return PurgeNeed::none;
  if (3 * withdrawals > pending.size() ||
      traffic_.sent - sent_at_purge_ > sends_per_purged_message * pending.size())
    return PurgeNeed::now;
  return 4 * withdrawals > pending.size() ? PurgeNeed::soon : PurgeNeed::none;
}

template <std::size_t Bytes>
bool EventQueueOf<Bytes>::has_live_events() {
  requeue_waiting();
  if (timers.size() > 0) return true;
  while (pending.size() > 0 && pending.size() <= 2 * router.withdrawals && pending.earliest().is_withdrawal())
    purge_.clear_head();
  return pending.size() > 0;
}

template <std::size_t Bytes>
Time EventQueueOf<Bytes>::next_live_time() {
  if (!waiting.empty()) requeue_waiting();
  while (router.withdrawals > 0 && head().is_withdrawal()) purge_.clear_head();
  return head().time;
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::for_each_header(const std::function<void(const Header&)>& visit) const {
  for_each(std::cref(visit));
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::purge_all() {
  purge_while([] { return true; });
}

template <std::size_t Bytes>
std::size_t EventQueueOf<Bytes>::count_live_events() {
  purge_all();
  timers.release_all(pending);
  return pending.size();
}

template <std::size_t Bytes>
bool EventQueueOf<Bytes>::regroup(std::span<EventQueue* const> all, const ForEachWorker& on_own_threads,
                                  const std::function<bool()>& should_continue) {
  requeue_waiting();
  std::vector<Router<Bytes>*> routers;
  for (EventQueue* other : all) routers.push_back(&static_cast<EventQueueOf*>(other)->router);
  unpurgeable_ = 0;
  return router.regroup(routers, on_own_threads, should_continue);
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::reset_buckets() {
  pending.erase_if([](const Message& /*message*/) { return false; });
}

template <std::size_t Bytes>
bool EventQueueOf<Bytes>::discard_all(const std::function<bool()>& should_continue) {
  timers.release_all(pending);
  waiting.clear();
  router.withdrawals = unpurgeable_ = 0;
  return pending.erase_if([&](const Message& message) { return layout_.dispose(message), true; },
                          should_continue);
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::destroy_events() {
  if (layout_.box_size > 0) for_each(layout_.dispose);
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::purge(const std::vector<Message>& uncommitted) {
  std::vector<Stamp> revocable;
  revocable.reserve(uncommitted.size() + waiting.size());
  for (const Message& message : uncommitted) revocable.push_back(stamp_of(message));
  for (const Message& message : waiting) revocable.push_back(stamp_of(message));
  purge_.clear_all(std::move(revocable), [&] { return stop_flag_.is_interrupted(); });
  unpurgeable_ = router.withdrawals;
  sent_at_purge_ = traffic_.sent;
}

// A purge sorts the whole set, and near the memory limit this is called repeatedly. So it is skipped if the
// withdrawals and the messages that they cancel are under 1% of the set.
template <std::size_t Bytes>
void EventQueueOf<Bytes>::purge_for_memory(const std::function<bool()>& should_continue) {
  constexpr std::size_t messages_per_withdrawal = 256;
  if ((router.withdrawals + waiting.size()) * messages_per_withdrawal > pending.size())
    purge_while(should_continue);
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::release_memory() {
  timers.release_all(pending);
  pending.release_memory();
}

// With the workers quiescent, the positive message of each waiting anti-message is in the pending set.
template <std::size_t Bytes>
void EventQueueOf<Bytes>::requeue_waiting() {
  router.enqueue(waiting);
  waiting.clear();
}

template <std::size_t Bytes>
void EventQueueOf<Bytes>::purge_while(const std::function<bool()>& should_continue) {
  requeue_waiting();
  if (router.withdrawals > 0) purge_.clear_all({}, std::not_fn(should_continue));
  unpurgeable_ = 0;
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template class EventQueueOf<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
