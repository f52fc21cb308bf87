// A partition that runs Time Warp (Jefferson 1985). It handles events speculatively, and keeps what is needed
// to undo them.
//
// Each event that it handles goes into its history (history.hpp). Stragglers and anti-messages go through the
// pending set like any event, and are detected at its head.
//
// While it is told to keep no history, it behaves like its base class, `SafePartition`.
#pragma once

#include "held_bursts.hpp"
#include "history.hpp"
#include "safe_bound.hpp"
#include "safe_partition.hpp"
#include "state_saving.hpp"

namespace weft::detail {

template <class Program>
class SpeculativePartition final : public SafePartition<Program>, public Speculation {
  using Base = SafePartition<Program>;
  using Base::cached_lps_;
  using Base::effects_;
  using Base::keeps_history_;
  using Base::lps_;
  using Base::stats_;
  using typename Base::Message;
  using typename Base::Outcome;
  using typename Base::Packer;
  using typename Base::Process;
  using Saver = StateSaving<Process, Packer>;

 public:
  SpeculativePartition(SharedData<Program>& shared, const WorkerContext& context)
      : Base(shared, context), saver_(context, spent_) {}

  ~SpeculativePartition() override {
    if (stats_.has_lost_track) return;
    held_.destroy_events();
    for (std::uint64_t at = history_.tail(); at != history_.head(); ++at) {
      const Entry& entry = history_[at];
      if (entry.status != EntryStatus::undone) Packer::dispose(entry.event);
    }
  }

  std::uint32_t execute(const Stamp& bound, std::uint32_t most) override {
    if (!keeps_history_) return Base::execute(bound, most);
    most = begin_speculative_batch(most);
    const Stamp limit = bound;
    const StopFlag& stop_flag = this->context_.stop_flag;
    const std::uint64_t ready_from = saver_.ready_from();
    const Time overtaking_ends = has_many_cache_misses() ? limit.time : -never;
    const auto may_overtake = [&](const Message& head) {
      return head.time < overtaking_ends && has_been_idle(head.target);
    };
    std::uint32_t taken = 0;
    for (bool going = true; going && taken < most; ++taken) {
      const Message& head = this->peek(taken, may_overtake);
      if (head.time >= limit.time && !before(head, limit)) [[unlikely]] {
        break;
      }
      Process& lp = lps_[head.target];
      const bool is_ordinary = before(latest_, head) && head.is(Kind::event) && this->queue_.waiting.empty();
      Entry* entry = nullptr;
      if (is_ordinary && Saver::is_ready(lp, ready_from)) [[likely]] {
        entry = &remember(lp, head, EntryStatus::handled);
        saver_.save_ready(lp, head, entry->saved);
        copy_fresh(latest_, head);
        this->queue_.pending.pop();
      } else {
        if (must_wait(lp, head)) break;
        const Message event = this->take(head);
        if (is_ordinary) copy_fresh(latest_, event);
        if (!is_ordinary && !admit(event)) continue;
        entry = &remember(lp, event, EntryStatus::handled);
        save(lp, *entry);
      }
      going = speculate(lp, *entry) && !stop_flag.is_set();
    }
    this->route_sent();
    if constexpr (Saver::is_periodic) waits_for_gvt_ = saver_.has_put_off_copy() || waits_for_gvt_;
    return taken;
  }

  void commit(const Stamp& gvt) override {
    if (!keeps_history_) return Base::commit(gvt);
    gvt_ = gvt;
    collect_fossils();
    Base::commit(gvt);
  }

  void purge_withdrawn() override { this->queue_.purge(uncommitted_cancellations()); }

  [[nodiscard]] Footprint memory() const override {
    const Footprint base = Base::memory();
    const Footprint saved = saver_.memory();
    const Footprint held = held_.memory();
    return {base.pages + history_.memory() + saved.pages + held.pages,
            base.heap + history_.size() * Packer::box_size + spent_.memory() + saved.heap + held.heap};
  }

  void release_memory(const std::function<bool()>& should_continue) override {
    Base::release_memory(should_continue);
    history_.shrink();
    if constexpr (Saver::is_periodic) saver_.note_low_memory();
    forget_saved_states(should_continue);
  }

  Speculation* speculation() override { return keeps_history_ ? this : nullptr; }

  void rest() override { spent_.destroy_all(); }

  // Without a history, the saved states would go out of date, so they are freed.
  void keep_history(bool wanted) override {
    safe_bound_.forget_reliance();  // A replay may come to that event again.
    if (!std::exchange(keeps_history_, wanted) || wanted) return;
    this->queue_.end_speculation();
    forget_saved_states([&] { return this->context_.stop_flag.has_time_left(); });
  }

  // An LP stores a position in this history. That position must lie in the past of any history that the LP
  // moves to.
  void hand_over_lps(std::span<Partition* const> all, [[maybe_unused]] const Owners& next) override {
    for (Partition* other : all) static_cast<SpeculativePartition*>(other)->history_.skip_to(history_.head());
    if constexpr (Saver::is_periodic) {
      if (!saver_.has_copied()) return;
      for_each_existing_lp([&](LpId id) {
        if (next.of(id) != this->context_.id) Saver::invalidate(lps_[id]);
      });
    }
  }

  [[nodiscard]] SmallStates small_states([[maybe_unused]] std::size_t active_lps) const override {
    if constexpr (Saver::is_periodic) {
      return sample_small_states(small_copy_limit(active_lps, cached_lps_), this->shared_.lps,
                                 this->context_.owners.lps());
    }
    return {};
  }

  void limit_copies([[maybe_unused]] std::size_t bytes, [[maybe_unused]] const HeapSample& heap) override {
    if constexpr (Saver::is_periodic) saver_.limit_memory(bytes, heap);
  }

  void expect_slow_events([[maybe_unused]] Nanoseconds handler) override {
    if constexpr (Saver::is_periodic) saver_.expect_slow_events(handler);
  }

  void trust(Time peers, const Stamp& gvt, bool gvt_is_safe) override {
    safe_bound_.trust(peers, gvt, gvt_is_safe);
  }

  [[nodiscard]] bool has_relied_on(const Stamp& stamp) const override {
    return safe_bound_.has_relied_on(stamp);
  }

  [[nodiscard]] bool waits_for_gvt() const override { return waits_for_gvt_; }

  [[nodiscard]] std::uint64_t uncommitted() const override { return history_.size(); }

  [[nodiscard]] Time latest() const override { return latest_.time; }

  [[nodiscard]] std::uint64_t uncommitted_after(Time time) const override { return history_.count_after(time); }

  std::uint64_t limit_history(std::size_t bytes, std::uint64_t events) override {
    const std::size_t sends_per_event = 1 + effects_.sent.size() / (history_.size() + 1);
    const std::size_t for_records = this->output_.uncommitted_bytes() / (history_.size() + 1);
    const std::size_t per_event = sizeof(Entry) + Packer::box_size + saver_.bytes_per_event() + for_records +
                                  sends_per_event * (2 * sizeof(Message) + Packer::box_size);
    return history_limit_ = std::clamp<std::uint64_t>(bytes / per_event, 1, events);
  }

  void roll_back_to(const Stamp& bound) override {
    for (std::uint64_t at = history_.tail(); at != history_.head(); ++at) {
      const Entry& entry = history_[at];
      if (entry.status != EntryStatus::undone && !before(entry.event, bound))
        roll_back(entry.event.target, bound);
    }
    if (before(bound, latest_)) latest_ = {bound.time, bound.tiebreak, bound.sender, 0, bound.serial};
    held_.route_all(this->queue_.router);
  }

 private:
  using Entry = HistoryEntry<Message, decltype(Process::core), typename Saver::Saved>;

  // Returns how many of the `wanted` events the history has room for.
  std::uint32_t begin_speculative_batch(std::uint32_t wanted) {
    this->begin_batch();
    waits_for_gvt_ = false;
    if constexpr (Saver::is_periodic) {
      saver_.begin_batch(std::exchange(is_held_back_, false));
      const Owners& owners = this->context_.owners;
      const std::size_t active_lps =
          std::min<std::size_t>(owners.lps() / owners.workers(), this->queue_.size());
      saver_.limit_small_copies(small_copy_limit(active_lps, cached_lps_));
    }
    return history_.size() + wanted > history_limit_ ? make_room(wanted) : wanted;
  }

  [[gnu::always_inline]] Entry& remember(Process& lp, const Message& event, EntryStatus status) {
    const std::uint64_t position = history_.head();
    Entry& entry = history_.append();
    copy_fresh(entry.event, event);
    entry.core = lp.core;
    entry.first_sent = effects_.sent.head();
    entry.status = status;
    lp.core.last_entry = position;
    if constexpr (Base::has_records) effects_.entry = position;
    return entry;
  }

  // An event that is sent with little or no delay is due before its LP can be prefetched. Among very many LPs,
  // that is a cache miss for every such event. So a few later events, whose LPs have been prefetched, may
  // overtake it. The sends of all these are then routed together, and their cache misses overlap. Rollbacks
  // keep the result right. They are rare, since only an LP that has had no event for a long while may overtake.
  [[gnu::always_inline]] bool has_been_idle(LpId id) const {
    return lps_[id].core.last_entry + cached_lps_ < history_.head();
  }

  // With fewer LPs, their misses are served by the shared cache, and overtaking costs more than it saves.
  [[nodiscard]] bool has_many_cache_misses() const {
    constexpr std::uint64_t caches_filled = 8;
    return this->context_.owners.lps() > caches_filled * cached_lps_;
  }

  [[gnu::always_inline]] bool must_wait([[maybe_unused]] const Process& lp,
                                        [[maybe_unused]] const Message& head) {
    if constexpr (Saver::is_periodic) {
      const OptimismLimit limit = saver_.optimism_limit(lp);
      if (safe_bound_.must_wait(head, limit)) [[unlikely]] {
        waits_for_gvt_ = limit == OptimismLimit::at_gvt;
        is_held_back_ = true;
        return true;
      }
    }
    return false;
  }

  [[gnu::always_inline]] void save(Process& lp, Entry& entry) {
    if constexpr (Saver::is_periodic) {
      const bool is_safe = safe_bound_.rely_on(entry.event);
      entry.saved = saver_.save(lp, entry.event, {entry.core.last_entry < history_.tail(), is_safe});
    } else {
      entry.saved = lp.state;
    }
  }

  // Coasting through the event would send the burst again, so the LP's next event takes a new copy.
  void note_speculative_burst(std::uint64_t most_sends) override {
    const Entry& entry = history_[history_.head() - 1];
    if constexpr (Saver::is_periodic) Saver::invalidate(lps_[entry.event.target]);
    if (effects_.sent.head() - entry.first_sent > most_sends)
      held_.hold(entry.event, effects_.split_off(entry.first_sent));
  }

  void for_each_existing_lp(const auto& visit) {
    this->context_.owners.for_each_lp(this->context_.id, [&](LpId id) {
      if (this->shared_.lps.exists(id)) visit(id);
    });
  }

  // Every event must be committed. Freeing many copies takes seconds, so it may stop early. The others are then
  // only marked as out of date.
  void forget_saved_states([[maybe_unused]] const std::function<bool()>& should_continue) {
    if constexpr (Saver::is_periodic) {
      bool is_freeing = true;
      for_each_existing_lp([&](LpId id) {
        is_freeing = is_freeing && should_continue();
        is_freeing ? saver_.forget(lps_[id]) : Saver::invalidate(lps_[id]);
      });
      saver_.clear_log();
    }
    spent_.destroy_all();
  }

  // Returns false if the event raised a halt.
  [[gnu::always_inline]] bool speculate(Process& lp, Entry& entry) {
    spent_.destroy_one();
    const Outcome outcome = this->handle(lp, entry.event);
    if (outcome == Outcome::failed) [[unlikely]] {
      entry.status = EntryStatus::failed;
      return false;
    }
    ++stats_.counters.processed_events;
    stats_.traffic.events_without_sends += entry.first_sent == effects_.sent.head() ? 1 : 0;
    return outcome == Outcome::handled;
  }

  // The slow path, for a message that may be a straggler, an anti-message, or cancelled. Returns whether it
  // should be handled now.
  [[gnu::noinline]] bool admit(Message message) {
    this->queue_.router.withdrawals -= message.is_withdrawal() ? 1 : 0;
    if (message.is_anti()) {
      admit_anti_message(message);
      return false;
    }
    if (annihilate(message)) return false;
    if (before(latest_, message)) latest_ = message;
    Process& lp = lps_[message.target];
    if (history_.is_straggler(message, lp.core.last_entry)) {
      roll_back(message.target, {message.time, message.tiebreak, message.sender, message.serial + 1},
                RollbackCause::straggler);
    }
    if (!message.is(Kind::cancellation) && !history_.has_cancelled(message, lp.core.last_entry)) return true;
    remember(lp, message, EntryStatus::skipped);
    return false;
  }

  // The anti-message waits for its positive message. That is next in the pending set, or is put back there by a
  // rollback, or has yet to arrive.
  void admit_anti_message(const Message& anti_message) {
    if (history_.holds_victim_of(anti_message, lps_[anti_message.target].core.last_entry)) {
      ++stats_.traffic.anti_too_late;
      roll_back(anti_message.target, stamp_of(anti_message), RollbackCause::anti_message);
    } else if (stamp_of(this->peek(0)) != stamp_of(anti_message)) {
      ++stats_.traffic.anti_too_early;
    }
    this->queue_.waiting.push_back(anti_message);
  }

  bool annihilate(const Message& message) {
    const auto match = std::ranges::find_if(this->queue_.waiting,
                                            [&](const Message& anti) { return annihilates(anti, message); });
    if (match == this->queue_.waiting.end()) return false;
    *match = this->queue_.waiting.back();
    this->queue_.waiting.pop_back();
    Packer::dispose(message);
    return true;
  }

  // Undoes the events of one LP from `first` on, of which there is at least one.
  [[gnu::noinline]] void roll_back(LpId id, const Stamp& first, RollbackCause cause = RollbackCause::engine) {
    const std::uint64_t undone_before = stats_.counters.rolled_back_events;
    Process& lp = lps_[id];
    std::uint64_t oldest = lp.core.last_entry;
    // The earliest undone entry whose handler ran.
    const Entry* first_call = undo(oldest) ? &history_[oldest] : nullptr;
    for (const Entry* earlier = nullptr;
         (earlier = history_.find(history_[oldest].core.last_entry)) != nullptr &&
         !before(earlier->event, first);) {
      oldest = history_[oldest].core.last_entry;
      if (undo(oldest)) first_call = &history_[oldest];
    }
    const Entry& entry = history_[oldest];
    stats_.checksum += entry.core.checksum - lp.core.checksum;
    if (first_call != nullptr)
      saver_.restore(lp, id, first_call->saved, [&](const auto& event) { coast_through(lp, event); });
    lp.core = entry.core;
    stats_.halts.withdraw(id, stamp_of(entry.event));
    held_.withdraw(id, stamp_of(entry.event));
    ++stats_.counters.rollbacks;
    if (RollbackProbe* const probe = stats_.rollback_probe)
      probe->note_rollback(cause, first.sender, id, stats_.counters.rolled_back_events - undone_before);
  }

  // Requeues an entry's event, and cancels what it sent. Returns whether its handler had been called.
  bool undo(std::uint64_t position) {
    Entry& entry = history_[position];
    const std::uint64_t end = first_sent_at(position + 1);
    this->withdraw_sent(entry.first_sent, end);
    stats_.counters.anti_messages += end - entry.first_sent;
    stats_.counters.rolled_back_events += entry.status == EntryStatus::handled ? 1 : 0;
    this->queue_.router.route(entry.event);
    this->output_.withdraw(position);
    if constexpr (Saver::is_periodic) {
      if (entry.status != EntryStatus::skipped) saver_.release(entry.saved);
    }
    return std::exchange(entry.status, EntryStatus::undone) != EntryStatus::skipped;
  }

  void coast_through(Process& lp, const Message& event) {
    const std::uint64_t first_sent = effects_.sent.head();
    const std::size_t first_record = effects_.records.size();
    // These sends have fitted in memory before.
    SendMeter* const meter = std::exchange(effects_.meter, nullptr);
    try {
      this->shared_.program.handle(lp, event, effects_);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (...) {  // NOLINT(bugprone-empty-catch): it threw the first time too, and that raised the halt.
    }
    effects_.meter = meter;
    this->discard_effects(first_sent, first_record);
  }

  // The ring is only roughly sorted, so an entry before GVT may have to stay behind a later one.
  void collect_fossils() {
    const Stamp gvt = gvt_;
    std::uint64_t at = history_.tail();
    std::uint64_t committed = 0;
    Time frontier = stats_.frontier.time;
    for (; at != history_.head(); ++at) {
      const Entry& entry = history_[at];
      if (entry.status == EntryStatus::undone) continue;
      if (!before(entry.event, gvt)) break;
      if constexpr (Saver::is_periodic) {
        Process& lp = lps_[entry.event.target];
        if (saver_.is_low_on_memory() && lp.core.last_entry == at) saver_.forget(lp);
      }
      if (entry.status == EntryStatus::skipped) [[unlikely]] {
        Packer::dispose(entry.event);
        continue;
      }
      committed += entry.status == EntryStatus::handled ? 1 : 0;
      frontier = std::max(frontier, entry.event.time);
      saver_.commit(entry.event, entry.saved);
    }
    effects_.forget_sent_before(first_sent_at(at));
    history_.drop_and_contract(at);
    if constexpr (Saver::is_periodic) saver_.collect_fossils(history_.empty());
    stats_.counters.committed_events += committed;
    stats_.frontier.time = frontier;
  }

  // Called when the history is nearly full. It empties as GVT passes its oldest entry, but GVT cannot do that
  // while an earlier event is pending here. So such entries are rolled back. Returns how many events there is
  // room for.
  [[gnu::noinline]] std::uint32_t make_room(std::uint32_t wanted) {
    const Stamp head = this->queue_.next();
    for (collect_fossils(); !history_.empty() && history_.size() + wanted > history_limit_; collect_fossils()) {
      const Message& oldest = history_[history_.tail()].event;
      const Stamp stamp = stamp_of(oldest);
      if (head == stamp) return 1;  // A cancelled timer: it commits only together with its cancellation.
      if (before(stamp, head)) break;
      roll_back(oldest.target, stamp);
    }
    const std::uint64_t room = history_limit_ - std::min(history_limit_, history_.size());
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(wanted, room));
  }

  [[nodiscard]] std::uint64_t first_sent_at(std::uint64_t position) const {
    return position == history_.head() ? effects_.sent.head() : history_[position].first_sent;
  }

  [[nodiscard]] std::vector<Message> uncommitted_cancellations() const {
    std::vector<Message> cancellations;
    for (std::uint64_t at = effects_.sent.tail(); at != effects_.sent.head(); ++at) {
      if (effects_.sent[at].is(Kind::cancellation)) cancellations.push_back(effects_.sent[at]);
    }
    return cancellations;
  }

  History<Entry> history_;
  std::uint64_t history_limit_ = 1;
  Header latest_{};  // No entry is later, so an event after this one cannot be a straggler.
  Stamp gvt_;
  SpentEvents<Packer> spent_;
  Saver saver_;
  HeldBursts<Packer> held_{stats_.halts};

  SafeBound safe_bound_;
  bool waits_for_gvt_ = false;
  bool is_held_back_ = false;  // The last batch was ended by an LP's optimism limit.
};

}  // namespace weft::detail
