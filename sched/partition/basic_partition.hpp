// What every partition does, whether or not it speculates: hold events, call handlers, route what they send.
//
// `Program` is the model as the scheduler sees it. It names the types `State`, `Event`, `Record` and `Stream`,
// and has `may_copy_states`, `stream(id)`, `init(lp, call, effects)`, `handle(lp, event, effects)` and
// `stop_after(event)`. If it `checks()`, `handle_checked` takes the place of `handle`.
#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>
#include <vector>

#include <weft/api/model.hpp>
#include "../events/packing.hpp"
#include "../events/pending_set.hpp"
#include "../events/sweep.hpp"
#include "lp.hpp"
#include "partition.hpp"
#include "record_merger.hpp"
#include "router.hpp"
#include "snapshot.hpp"
#include "trace.hpp"

namespace weft::detail {

struct NoMerger {
  explicit NoMerger(WorkerId /*workers*/) {}
};

/// What the partitions of one simulation share.
template <class Program>
struct World {
  using Process = Lp<typename Program::State, typename Program::Stream>;

  Program program;
  LpArray<Process> lps;
  std::conditional_t<std::is_same_v<typename Program::Record, NoRecord>, NoMerger,
                     RecordMerger<typename Program::Record>>
      records;
  std::unique_ptr<Trace> trace{};  ///< Null until it is asked for.
};

template <class Program>
class BasicPartition : public Partition {
 public:
  using Record = typename Program::Record;
  using Process = typename World<Program>::Process;
  using Packer = Packing<typename Program::Event>;
  using Message = typename Packer::Message;

  BasicPartition(World<Program>& world, const Workplace& place)
      : world_(world), lps_(world.lps.data()), place_(place), ledger_(place.ledger) {}

  void initialise(LpId first, const std::function<bool(LpId)>& goes_on) override {
    constexpr std::uint64_t longest_interval = 1024;  // Of LPs and sends.
    std::uint64_t interval = 1;
    std::uint64_t done = 0;
    place_.owners.for_each_lp_while(place_.id, first, [&](LpId id) {
      Process& lp = world_.lps.construct(id, world_.program.stream(id));
      const Header call{0, 0, id, id, 0};
      guarded(call, [&] { world_.program.init(lp, call, effects_); });
      if (++done + effects_.sent.size() < interval && !place_.brake.is_interrupted()) return true;
      route_initial_events();
      done = 0;
      interval = std::min(2 * interval, longest_interval);
      return goes_on(id + 1);
    });
    route_initial_events();
  }

  void accept(const Parcel& parcel) override {
    const std::size_t withdrawals = router_.withdrawals;
    router_.enqueue(parcel.events<Message>());
    ledger_.traffic.received += parcel.events<Message>().size();
    ledger_.traffic.anti_received += router_.withdrawals - withdrawals;
  }

  Stamp next() override { return stamp_of(pending_.peek()); }

  LpId next_target() override { return pending_.peek().target; }

  bool has_events() override {
    if (router_.withdrawals > 0 && pending_.size() <= 2 * router_.withdrawals + waiting_.size()) sweep({});
    return pending_.size() > 2 * router_.withdrawals + waiting_.size();
  }

  [[nodiscard]] std::size_t pending() const override { return pending_.size(); }

  [[nodiscard]] bool is_backlogged() const override {
    if (trace_ != nullptr && trace_->is_backlogged(place_.id)) return true;
    if constexpr (has_records) return world_.records.is_backlogged(place_.id);
    return false;
  }

  [[nodiscard]] std::size_t bytes_per_message() const override { return sizeof(Message) + Packer::box_size; }

  [[nodiscard]] Footprint memory() const override {
    std::size_t heap = pending_.size() * Packer::box_size + (snapshot_ ? snapshot_->memory() : 0);
    if constexpr (has_records)
      heap += (effects_.records.size() + world_.records.backlog(place_.id)) * sizeof(Emitted<Record>);
    if (world_.trace) heap += world_.trace->memory(place_.id);
    return {pending_.memory() + effects_.sent.memory(), heap};
  }

  void release_memory() override {
    if (router_.withdrawals > 0) sweep({});
    effects_.sent.shrink();
  }

  // A sweep visits every pending event, so it waits until it can remove a good share of them.
  [[nodiscard]] SweepNeed sweep_need() const override {
    constexpr std::size_t too_few = 1024;
    if (router_.withdrawals <= too_few + 2 * unsweepable_ || 4 * router_.withdrawals <= pending_.size())
      return SweepNeed::none;
    return 3 * router_.withdrawals > pending_.size() ? SweepNeed::now : SweepNeed::soon;
  }

  void sweep_withdrawn() override { sweep({}); }

  void enqueue(const Message& message) { router_.route(message); }
  PendingSet<Packer::payload_size>& pending_set() { return pending_; }

  std::size_t count_live_events() override {
    if (router_.withdrawals + waiting_.size() > 0) sweep({});
    return pending_.size();
  }

  void want_records(bool wanted) override {
    if constexpr (has_records) effects_.wants_records = wanted && world_.records.has_sink();
    trace_ = wanted && world_.trace && world_.trace->feed().has_sink() ? world_.trace.get() : nullptr;
    is_watched_ = trace_ != nullptr || world_.program.checks() || place_.clock.weighs_events();
  }

  void regroup(std::span<Partition* const> team) override {
    router_.enqueue(waiting_);
    waiting_.clear();
    std::vector<Router<Packer::payload_size>*> routers;
    for (Partition* other : team) routers.push_back(&static_cast<BasicPartition*>(other)->router_);
    router_.regroup(routers);
    unsweepable_ = 0;
  }

  void discard_events() override {
    pending_.erase_if([](const Message& message) { return Packer::dispose(message), true; });
    waiting_.clear();
    router_.withdrawals = unsweepable_ = 0;
  }

  void dismantle() override {
    if constexpr (Packer::box_size > 0) pending_.for_each(Packer::dispose);
  }

  void take_snapshot() override {
    if constexpr (Program::may_copy_states) {
      if (!snapshot_) snapshot_.emplace();
      snapshot_->take(lps_, place_.owners, place_.id, pending_);
    }
  }

  void restore_snapshot([[maybe_unused]] std::span<Partition* const> team) override {
    if constexpr (Program::may_copy_states) {
      if (!snapshot_) return;
      snapshot_->restore(lps_, [&](const Message& message) {
        static_cast<BasicPartition*>(team[place_.owners.of(message.target)])->enqueue(message);
      });
    }
  }

  void drop_snapshot() override { snapshot_.reset(); }

  void discard_records(const Stamp& first) override {
    if constexpr (has_records) {
      commit_records(first);
      effects_.records.clear();
      world_.records.discard(place_.id, first);
    }
    if (world_.trace) world_.trace->discard(place_.id, first);
  }

 protected:
  static constexpr bool has_records = !std::is_same_v<Record, NoRecord>;

  /// The earliest message, when `taken` have been taken in this batch. What has been sent is routed a few dozen
  /// at a time, or as soon as one of them might come first. A batch must end with `route_sent`.
  [[gnu::always_inline]] const Message& peek(std::uint32_t taken) {
    constexpr std::uint32_t routing_interval = 64;
    const Message& head = pending_.peek();
    if (head.time < effects_.earliest_unrouted && (taken + 1) % routing_interval != 0) [[likely]] {
      return head;
    }
    route_sent();
    return pending_.peek();
  }

  /// Removes the message that `peek` has just returned.
  Message take(const Message& head) {
    const Message message = head;
    pending_.pop();
    return message;
  }

  enum class Outcome : std::uint8_t { handled, stopped, failed };

  /// Calls the handler. What it sent is left at the head of `effects_.sent`.
  [[gnu::always_inline]] Outcome handle(Process& lp, const Message& event) {
    return guarded(event, [&]() __attribute__((always_inline)) {
      if (is_watched_) [[unlikely]] {
        handle_watched(lp, event);
      } else {
        world_.program.handle(lp, event, effects_);
      }
      const std::uint64_t checksum = chain(lp.core.checksum, event);
      ledger_.checksum += checksum - std::exchange(lp.core.checksum, checksum);
    });
  }

  void route_sent() {
    router_.route(effects_.sent, routed_);
    if (!keeps_history_) effects_.sent.drop_from(routed_);
    routed_ = effects_.sent.head();
    effects_.earliest_unrouted = never;
  }

  /// Forgets what a handler has done to the world since the two marks.
  void discard_effects(std::uint64_t first_sent, std::size_t first_record) {
    for (std::uint64_t at = first_sent; at != effects_.sent.head(); ++at) Packer::dispose(effects_.sent[at]);
    effects_.sent.drop_from(first_sent);
    while (effects_.records.size() > first_record) effects_.records.pop_back();
    effects_.stop = false;
  }

  void commit_records(const Stamp& gvt) {
    if (trace_ != nullptr) trace_->commit(place_.id, gvt);
    if constexpr (has_records) {
      if (!effects_.wants_records && effects_.records.empty()) return;
      auto committed = take_sorted_before(effects_.records, gvt);
      world_.records.hand_over(place_.id, std::move(committed), gvt);
    }
  }

  void sweep(const std::vector<Message>& uncommitted_cancellations) {
    unsweepable_ = router_.withdrawals =
        Sweep<Packer::payload_size>{pending_, waiting_, uncommitted_cancellations, Packer::dispose}();
  }

  World<Program>& world_;
  Process* lps_;
  Workplace place_;
  Ledger& ledger_;
  PendingSet<Packer::payload_size> pending_{lps_, sizeof(Process), Packer::box_size > 0};
  Effects<Message, Record> effects_;
  Router<Packer::payload_size> router_{pending_, place_};
  std::vector<Message> waiting_;  // Anti-messages that have reached the head before their victims.
  bool keeps_history_ = false;    // Sent messages are then kept after routing, to make anti-messages from.
  Trace* trace_ = nullptr;        // While events are traced.

 private:
  [[gnu::cold, gnu::noinline]] void handle_watched(Process& lp, Message event) {
    const bool is_weighed = place_.clock.weighs_events();
    const Nanoseconds start = is_weighed ? wall_clock() : 0;
    world_.program.handle_checked(lp, event, effects_);
    if (is_weighed) place_.clock.weigh_event(event.target, wall_clock() - start);
    if (trace_ != nullptr) trace_->note(place_.id, event, lp.core.last_entry);
  }

  void route_initial_events() {
    route_sent();
    effects_.sent.drop_before(routed_);
  }

  // A stop or an error becomes a halt, which takes effect only if the event commits.
  template <class Call>
  [[gnu::always_inline]] Outcome guarded(const Header& event, Call call) {
    const std::uint64_t first_sent = effects_.sent.head();
    const std::size_t first_record = has_records ? effects_.records.size() : 0;
    try {
      call();
    } catch (...) {
      discard_effects(first_sent, first_record);
      raise_halt(stamp_of(event), event.target, std::current_exception());
      return Outcome::failed;
    }
    if (!effects_.stop) [[likely]] {
      return Outcome::handled;
    }
    effects_.stop = false;
    raise_halt(stamp_of(event), event.target, nullptr);
    return Outcome::stopped;
  }

  [[gnu::cold]] void raise_halt(const Stamp& event, LpId lp, std::exception_ptr error) {
    const Stamp bound = later(error ? successor(event) : world_.program.stop_after(event), start_of(0));
    const bool repeats_in_init =
        event.rank == 0 &&
        std::ranges::any_of(ledger_.halts.all(), [&](const Halt& halt) { return !halt.error == !error; });
    if (!repeats_in_init) ledger_.halts.add({bound, event, lp, std::move(error)});
  }

  bool is_watched_ = false;  // Checked, traced or weighed.
  std::uint64_t routed_ = effects_.sent.head();
  std::optional<Snapshot<Process, Packer>> snapshot_;
  std::size_t unsweepable_ = 0;  // Withdrawals that the last sweep left.
};

}  // namespace weft::detail
