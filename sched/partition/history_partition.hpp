// The half of a Time Warp partition that keeps the history (history.hpp): it undoes events, and commits them.
#pragma once

#include "held_bursts.hpp"
#include "history.hpp"
#include "reallocation.hpp"
#include "safe_partition.hpp"
#include "state_saving.hpp"

namespace weft::detail {

template <class Program>
class HistoryPartition : public SafePartition<Program> {
  using Base = SafePartition<Program>;

 public:
  using typename Base::Message;
  using typename Base::Packer;
  using typename Base::Process;

  HistoryPartition(SharedData<Program>& shared, const WorkerContext& context)
      : Base(shared, context), saver_(context, spent_) {}

  ~HistoryPartition() override {
    if (stats_.has_lost_track) return;
    held_.destroy_events();
    for (std::uint64_t at = history_.tail(); at != history_.head(); ++at) {
      const Entry& entry = history_[at];
      if (entry.status != EntryStatus::undone) Packer::dispose(entry.event);
    }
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

  void rest() override { spent_.destroy_all(); }

  // An LP stores a position in this history. That position must lie in the past of any history that the LP
  // moves to.
  void hand_over_lps(std::span<Partition* const> all, [[maybe_unused]] const Owners& next) override {
    for (Partition* other : all) static_cast<HistoryPartition*>(other)->history_.skip_to(history_.head());
    if constexpr (Saver::is_periodic) {
      if (!saver_.has_copied()) return;
      for_each_existing_lp([&](LpId id) {
        if (next.of(id) != this->context_.id) Saver::invalidate(lps_[id]);
      });
    }
  }

  void prepare_to_gain_lps(const Owners& next) override {
    reallocate_gained_states(this->shared_.lps, this->context_, next);
  }

 protected:
  using Base::effects_;
  using Base::keeps_history_;
  using Base::lps_;
  using Base::stats_;
  using Saver = StateSaving<Process, Packer>;
  using Entry = HistoryEntry<Message, decltype(Process::core), typename Saver::Saved>;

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

  History<Entry> history_;
  SpentEvents<Packer> spent_;
  Saver saver_;
  HeldBursts<Packer> held_{stats_.halts};

 private:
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

  Stamp gvt_;
};

}  // namespace weft::detail
