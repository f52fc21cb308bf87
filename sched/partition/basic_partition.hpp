// What every partition does, whether or not it speculates: it holds events, calls handlers, and routes their
// sends.
//
// `Program` is the model as the scheduler sees it. It names the types `State`, `Event`, `Record` and `Stream`,
// and has `may_copy_states`, `stream(id)`, `init(lp, call, effects)`, `handle(lp, event, effects)`,
// `kind_of(event)` and `stop_after(event)`. If it `checks()`, `handle_checked` takes the place of `handle`.
#pragma once

#include <algorithm>
#include <memory>

#include "../events/packing.hpp"
#include "effects.hpp"
#include "lp.hpp"
#include "lp_array.hpp"
#include "partition.hpp"
#include "timed_choice.hpp"

namespace weft::detail {

/// What the partitions of one simulation share.
template <class Program>
struct SharedData {
  using Process = Lp<typename Program::State, typename Program::Stream>;

  Program program;
  LpArray<Process> lps;
  MergerFor<typename Program::Record> records;
  std::unique_ptr<Trace> trace{};  ///< Null until it is asked for.
};

template <class Program>
class BasicPartition : public Partition {
 public:
  using Record = typename Program::Record;
  using Process = typename SharedData<Program>::Process;
  using Packer = Packing<typename Program::Event>;
  using Message = typename Packer::Message;

  BasicPartition(SharedData<Program>& shared, const WorkerContext& context)
      : Partition(queue_, output_),
        shared_(shared),
        lps_(shared.lps.span()),
        context_(context),
        stats_(context.stats) {
    effects_.meter = &send_meter_;
  }

  void initialise(LpId first, const std::function<bool(LpId)>& should_continue) override {
    constexpr std::uint64_t longest_interval = 1024;  // Counts LPs plus their sends.
    std::uint64_t interval = 1;
    std::uint64_t done = 0;
    renew_allowance();
    context_.owners.for_each_lp_while(context_.id, first, [&](LpId id) {
      Process& lp = shared_.lps.construct(id, shared_.program.stream(id));
      const Header call{0, 0, id, id, 0};
      guarded(call, [&] { shared_.program.init(lp, call, effects_); });
      if (++done + effects_.sent.size() < interval && !context_.stop_flag.is_interrupted() &&
          !effects_.has_burst && !is_heap_check_due())
        return true;
      route_initial_events();
      renew_allowance();
      done = 0;
      interval = std::min(8 * interval, longest_interval);
      return should_continue(id + 1);
    });
    route_initial_events();
  }

  void purge_withdrawn() override { queue_.purge({}); }

  [[nodiscard]] std::unique_ptr<Snapshot> make_snapshot() override {
    if constexpr (Program::may_copy_states)
      return std::make_unique<SnapshotOf<Process, Packer>>(lps_, queue_, context_);
    return nullptr;
  }

  [[nodiscard]] Footprint memory() const override {
    const Footprint events = queue_.memory();
    const Footprint records = output_.memory();
    return {events.pages + records.pages + effects_.sent.memory(),
            events.heap + records.heap + stats_.halts.memory()};
  }

  void release_memory(const std::function<bool()>& /*should_continue*/) override {
    output_.release_memory();
    queue_.release_memory();
    effects_.shrink();
  }

  void set_cached_lps(LpId count) override { cached_lps_ = count; }

  // Prefetching what the states point to gains up to a quarter if they come from memory, and loses up to a
  // tenth if the caches hold them.
  void note_event_time([[maybe_unused]] double time) override {
    if constexpr (!std::is_trivially_copyable_v<typename Program::State>) {
      following_pointers_.note_batch(time);
      queue_.pending.prefetcher().follow_pointers(following_pointers_.is_on() &&
                                                  context_.owners.lps() > cached_lps_);
    }
  }

  /// Adds an event that no handler of this run has sent.
  void enqueue(const Message& message) { queue_.router.route(message); }
  PendingSet<Packer::payload_size>& pending_set() { return queue_.pending; }

 protected:
  static constexpr bool has_records = RecordOutputOf<Message, Record>::has_records;

  /// Called before each batch.
  void begin_batch() {
    is_watched_ = is_always_watched_ || output_.trace() != nullptr || stats_.event_probe != nullptr;
    renew_allowance();
  }

  /// The earliest message. `taken` is the number of messages taken so far in this batch. Sent messages are
  /// routed a few dozen at a time, or as soon as one of them might be the earliest. A batch must end with
  /// `route_sent`. Returns a sentinel at the end of time if there is no message, or if the batch should end
  /// early.
  [[gnu::always_inline]] const Message& peek(std::uint32_t taken) {
    return peek(taken, [](const Message& /*head*/) { return false; });
  }

  /// The same, but it may return a message that `may_overtake` those that have not been routed yet.
  [[gnu::always_inline]] const Message& peek(std::uint32_t taken, auto may_overtake) {
    constexpr std::uint32_t routing_interval = 64;
    constexpr std::uint32_t most_overtaking = 16;  // About as many cache misses as a core can overlap.
    constexpr std::uint32_t clock_interval = 16;   // Reading the clock then costs about a nanosecond an event.
    if ((taken + 1) % clock_interval == 0 && is_heap_check_due()) [[unlikely]] {
      return end_of_batch;
    }
    const Message& head = queue_.pending.peek_or_pause();
    if (head.time < effects_.earliest_unrouted && (taken + 1) % routing_interval != 0) [[likely]] {
      return head;
    }
    if (may_overtake(head) && (taken + 1) % routing_interval != 0 && effects_.earliest_unrouted != -never &&
        overtaking_ < most_overtaking) {
      ++overtaking_;
      return head;
    }
    return route_and_peek();
  }

  /// Whether `route_among_few` may be used in this batch.
  [[nodiscard]] bool may_bypass_router() const {
    return context_.owners.workers() == 1 && !stats_.samples.wants_more();
  }

  /// With only a few events pending, what a handler sends is often the next to be handled, and routing in
  /// groups only adds work. So plain events go straight to the pending set. Returns whether the front of that
  /// set is now the earliest message. If not, the rest is left to `peek`.
  [[gnu::always_inline]] bool route_among_few() {
    Ring<Message>& sent = effects_.sent;
    const std::uint64_t last = sent.head();
    std::uint64_t next = routed_;
    const auto belongs_in_pending_set = [&](const Message& message) {
      return message.is(Kind::event) || (message.is(Kind::timer) && !queue_.timers.is_admitting());
    };
    while (next != last && belongs_in_pending_set(sent[next]) && queue_.pending.try_push_among_few(sent[next]))
      ++next;
    stats_.traffic.sent += next - routed_;
    sent.drop_before(routed_ = next);
    if (next != last || has_burst_of_few_sends()) [[unlikely]] {
      return false;
    }
    effects_.earliest_unrouted = queue_.timers.earliest();
    return queue_.pending.front_of_few().time < effects_.earliest_unrouted;
  }

  /// Removes the message that `peek` has just returned.
  Message take(const Message& head) {
    const Message message = head;
    queue_.pending.pop();
    return message;
  }

  enum class Outcome : std::uint8_t { handled, stopped, failed };

  /// Calls the handler. What it sent is left at the head of `effects_.sent`.
  [[gnu::always_inline]] Outcome handle(Process& lp, const Message& event) {
    return guarded(event, [&]() __attribute__((always_inline)) {
      if (is_watched_) [[unlikely]] {
        handle_watched(lp, copy_by_field(event));  // A copy, so that `event` can stay in registers.
      } else {
        shared_.program.handle(lp, event, effects_);
      }
      const std::uint64_t checksum = chain(lp.core.checksum, event);
      stats_.checksum += checksum - std::exchange(lp.core.checksum, checksum);
    });
  }

  void route_sent() {
    if (stats_.samples.wants_more()) [[unlikely]] {
      stats_.samples.add(effects_.sent, routed_, queue_.pending.peek().time);
    }
    route_unrouted(keeps_history_);
  }

  /// Cancels the messages between two positions of `effects_.sent`.
  void withdraw_sent(std::uint64_t first, std::uint64_t last) {
    if (last > routed_) route_sent();
    queue_.router.withdraw(effects_.sent, first, last);
  }

  /// The latest event in the history may have sent or emitted a burst, which has not been routed yet. If it has
  /// more than `most_sends` sends, they should not be held twice.
  virtual void note_speculative_burst(std::uint64_t /*most_sends*/) {}

  /// Discards the sends and records from these two positions on.
  void discard_effects(std::uint64_t first_sent, std::size_t first_record) {
    for (std::uint64_t at = first_sent; at != effects_.sent.head(); ++at) Packer::dispose(effects_.sent[at]);
    effects_.sent.drop_from(first_sent);
    while (effects_.records.size() > first_record) effects_.records.pop_back();
    if (effects_.is_refused) trim_heap();  // Other threads' handlers could not reuse the freed memory.
    effects_.stop = effects_.is_refused = false;
  }

  SharedData<Program>& shared_;
  LpSpan<Process> lps_;
  WorkerContext context_;
  PartitionStats& stats_;
  Effects<Message, Record> effects_;
  EventQueueOf<Packer::payload_size> queue_{
      {{lps_.first, lps_.stride, sizeof(Process), sizeof(Process::core) + sizeof(SavingState)},
       Packer::box_size,
       Packer::dispose},
      context_};
  RecordOutputOf<Message, Record> output_{context_.id, effects_, shared_.records, shared_.trace};
  LpId cached_lps_ = ~LpId{0};
  bool keeps_history_ = false;  // Sent messages are then kept after routing, to make anti-messages from.

 private:
  [[gnu::cold, gnu::noinline]] void handle_watched(Process& lp, const Message& event) {
    const std::uint64_t first_sent = effects_.sent.head();
    const bool is_weighed = is_always_watched_ && context_.clock.weighs_events();
    const Nanoseconds start = is_weighed ? wall_clock() : 0;
    if (stats_.event_probe != nullptr) stats_.event_probe->before_handler(event);
    shared_.program.handle_checked(lp, event, effects_);
    if (stats_.event_probe != nullptr) {
      stats_.event_probe->after_handler();
      show_sends_to_probe(first_sent);
    }
    if (is_weighed) context_.clock.weigh_event(event.target, wall_clock() - start);
    if (Trace* const trace = output_.trace()) trace->note(context_.id, event, lp.core.last_entry);
  }

  void show_sends_to_probe(std::uint64_t first) {
    for (; first != effects_.sent.head(); ++first) stats_.event_probe->note_send(effects_.sent[first]);
  }

  static constexpr Message end_of_batch = [] {
    Message message{};
    message.time = never;
    return message;
  }();

  void renew_allowance() {
    sends_allowed_ = stats_.traffic.sent + send_meter_.increment();
    if constexpr (has_records) effects_.allow_records();
    effects_.has_burst = false;
  }

  [[nodiscard]] bool has_burst_of_few_sends() const {
    return (has_records || Packer::box_size > 0) && effects_.has_burst;
  }

  [[gnu::noinline]] const Message& route_and_peek() {
    route_sent();
    // End the batch, so that the worker updates the memory meter and passes the records on.
    if (stats_.traffic.sent > sends_allowed_ || effects_.has_burst) return end_of_batch;
    const Message& head = queue_.peek();
    if (overtaking_ > 0) queue_.pending.prefetch_contents(std::exchange(overtaking_, 0));
    effects_.earliest_unrouted = queue_.timers.earliest();
    return head;
  }

  void route_unrouted(bool is_revocable) {
    // A ring up to this size is kept instead of being reallocated.
    constexpr std::uint64_t increments_kept = 4;
    Ring<Message>& sent = effects_.sent;
    const bool is_burst = effects_.earliest_unrouted == -never;
    if (is_burst && is_revocable) [[unlikely]] {
      note_speculative_burst(send_meter_.increment());
    }
    if (is_burst && !is_revocable) [[unlikely]] {
      queue_.router.route_burst(sent, routed_);
    } else {
      queue_.router.route(sent, routed_, sent.head(), is_revocable);
    }
    if (!is_revocable) sent.drop_from(routed_);
    routed_ = sent.head();
    effects_.earliest_unrouted = queue_.timers.earliest();
    if (is_burst && sent.memory() > increments_kept * send_meter_.increment() * sizeof(Message))
      effects_.shrink();
  }

  void route_initial_events() {
    if (stats_.event_probe != nullptr) show_sends_to_probe(routed_);
    route_unrouted(false);
  }

  // A handler's allocations can only be seen by measuring the heap, which happens between batches. Handlers
  // that have been quick may suddenly start to fill containers. The time that this takes then ends the batch.
  bool is_heap_check_due() {
    if constexpr (std::is_trivially_copyable_v<typename Program::State> &&
                  std::is_trivially_copyable_v<typename Program::Event> && std::is_trivially_copyable_v<Record>)
      return false;
    const Nanoseconds now = context_.clock.now();
    if (now < next_heap_check_) return false;
    next_heap_check_ = now + SendMeter::heap_period;
    return true;
  }

  // A stop or an error becomes a halt, which takes effect only if the event commits.
  // For `init`, the event is a bare header.
  template <class Event, class Call>
  [[gnu::always_inline]] Outcome guarded(const Event& event, Call call) {
    const std::uint64_t first_sent = effects_.sent.head();
    const std::size_t first_record = has_records ? effects_.records.size() : 0;
    try {
      call();
      if (!effects_.stop) [[likely]] {
        return Outcome::handled;
      }
      if (effects_.is_refused) send_meter_.refuse();
    } catch (...) {
      discard_effects(first_sent, first_record);
      std::int64_t kind = 0;
      if constexpr (std::is_same_v<Event, Message>) kind = shared_.program.kind_of(event);
      raise_halt(stamp_of(event), event.target, std::current_exception(), kind);
      return Outcome::failed;
    }
    effects_.stop = false;
    raise_halt(stamp_of(event), event.target, nullptr, 0);
    return Outcome::stopped;
  }

  [[gnu::cold]] void raise_halt(const Stamp& event, LpId lp, std::exception_ptr error, std::int64_t kind) {
    const Stamp bound = later(error ? successor(event) : shared_.program.stop_after(event), start_of(0));
    const bool repeats_in_init =
        event.tiebreak == 0 &&
        std::ranges::any_of(stats_.halts.all(), [&](const Halt& halt) { return !halt.error == !error; });
    if (!repeats_in_init) stats_.halts.add({bound, event, lp, std::move(error), kind});
  }

  bool is_always_watched_ = shared_.program.checks() || context_.clock.weighs_events();
  Nanoseconds next_heap_check_ = 0;
  TimedChoice following_pointers_;
  std::uint32_t overtaking_ = 0;  // How many messages have overtaken unrouted ones.
  bool is_watched_ = false;       // Checked, weighed, traced or probed.
  std::uint64_t routed_ = effects_.sent.head();
  SendMeter send_meter_{
      context_.memory, stats_.metered, context_.memory_slack, {sizeof(Message), Packer::box_size}};
  std::uint64_t sends_allowed_ = 0;  // The count of sends at which the batch ends.
};

}  // namespace weft::detail
