// A partition that runs Time Warp (Jefferson 1985). It handles events speculatively, and finds out when some
// have to be undone. Its base class keeps what is needed for that.
//
// Stragglers and anti-messages go through the pending set like any event, and are detected at its head.
//
// While it is told to keep no history, it behaves like a `SafePartition`.
#pragma once

#include "history_partition.hpp"
#include "safe_bound.hpp"

namespace weft::detail {

template <class Program>
class SpeculativePartition final : public HistoryPartition<Program>, public Speculation {
  using Base = HistoryPartition<Program>;
  using Base::cached_lps_;
  using Base::collect_fossils;
  using Base::effects_;
  using Base::history_;
  using Base::keeps_history_;
  using Base::lps_;
  using Base::remember;
  using Base::roll_back;
  using Base::saver_;
  using Base::stats_;
  using typename Base::Entry;
  using typename Base::Message;
  using typename Base::Outcome;
  using typename Base::Packer;
  using typename Base::Process;
  using typename Base::Saver;

 public:
  using Base::Base;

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
      const bool is_ordinary = (head.time > latest_ || !history_.is_straggler(head, lp.core.last_entry)) &&
                               head.is(Kind::event) && this->queue_.waiting.empty();
      Entry* entry = nullptr;
      if (is_ordinary && Saver::is_ready(lp, ready_from)) [[likely]] {
        entry = &remember(lp, head, EntryStatus::handled);
        saver_.save_ready(lp, head, entry->saved);
        latest_ = std::max(latest_, head.time);
        this->queue_.pending.pop();
      } else {
        if (must_wait(lp, head)) break;
        const Message event = this->take(head);
        if (!is_ordinary && !admit(event)) continue;
        latest_ = std::max(latest_, event.time);
        entry = &remember(lp, event, EntryStatus::handled);
        save(lp, *entry);
      }
      going = speculate(lp, *entry) && !stop_flag.is_set();
    }
    this->route_sent();
    if constexpr (Saver::is_periodic) waits_for_gvt_ = saver_.has_put_off_copy() || waits_for_gvt_;
    return taken;
  }

  Speculation* speculation() override { return keeps_history_ ? this : nullptr; }

  // Without a history, the saved states would go out of date, so they are freed.
  void keep_history(bool wanted) override {
    safe_bound_.forget_reliance();  // A replay may come to that event again.
    if (!std::exchange(keeps_history_, wanted) || wanted) return;
    this->queue_.end_speculation();
    this->forget_saved_states([&] { return this->context_.stop_flag.has_time_left(); });
  }

  [[nodiscard]] SmallStates small_states([[maybe_unused]] std::size_t active_lps) const override {
    if constexpr (Saver::is_periodic) {
      return sample_small_states(small_copy_limit(active_lps, cached_lps_), this->shared_.lps,
                                 this->context_.owners.lps());
    }
    return {};
  }

  [[nodiscard]] double copy_time_of([[maybe_unused]] LpId id) const override {
    if constexpr (Saver::is_periodic) {
      const std::size_t time = this->shared_.lps.exists(id) ? copy_time(lps_[id].state) : 0;
      if (time < unknown_copy_time) return static_cast<double>(time);
    }
    return 0;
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

  [[nodiscard]] Time latest() const override { return latest_; }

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
    latest_ = std::min(latest_, bound.time);
    this->held_.route_all(this->queue_.router);
  }

 private:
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

  // An event that is sent with little or no delay is due before its LP can be prefetched. Among very many LPs,
  // that is a cache miss for every such event. So a few later events, whose LPs have been prefetched, may
  // overtake it. The sends of all these are then routed together, and their cache misses overlap. Rollbacks
  // keep the result right. They are rare, since only an LP that has had no event for a long while may overtake.
  [[gnu::always_inline]] bool has_been_idle(LpId id) const {
    return lps_[id].core.last_entry + cached_lps_ < history_.head();
  }

  // Whether there are enough LPs to let events overtake others. With fewer, the shared cache holds the LPs, and
  // handling events out of order costs more than it saves.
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
      saver_.save_ready(lp, entry.event, entry.saved);
    }
  }

  // Returns false if the event raised a halt.
  [[gnu::always_inline]] bool speculate(Process& lp, Entry& entry) {
    this->spent_.destroy_one();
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
    Process& lp = lps_[message.target];
    if (history_.is_straggler(message, lp.core.last_entry)) {
      roll_back(message.target, {message.time, message.tiebreak, message.sender, message.serial + 1},
                RollbackCause::straggler);
    }
    if (!message.is(Kind::cancellation) && !history_.has_cancelled(message, lp.core.last_entry)) return true;
    remember(lp, message, EntryStatus::skipped);
    latest_ = std::max(latest_, message.time);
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

  std::uint64_t history_limit_ = 1;
  Time latest_ = 0;  // No entry is later.

  SafeBound safe_bound_;
  bool waits_for_gvt_ = false;
  bool is_held_back_ = false;  // The last batch was ended by an LP's optimism limit.
};

}  // namespace weft::detail
