// Periodic state saving, for states that are large or own memory.
//
// An LP is copied only now and then, and its events go into the worker's coast log. A rollback restores the
// last copy before the straggler, and coasts forward: it handles the events since then again, with their
// effects suppressed. So where rollbacks are rare, an event costs one append to the log.
//
// An LP is copied again when its interval has passed (state_saving_tuner.hpp), or when the log no longer
// reaches back to its last copy (log_retention.hpp). The new copy is assigned to an old one where possible,
// which reuses the memory of its containers.
//
// Among very many LPs, one whose state is small does without all this for as long as it stays small
// (small_copies.hpp).
#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "burst_allocator.hpp"
#include "coast_log.hpp"
#include "copy_budget.hpp"
#include "log_retention.hpp"
#include "lp.hpp"
#include "saved_value.hpp"
#include "small_copies.hpp"
#include "spent_events.hpp"
#include "worker_context.hpp"

namespace weft::detail {

/// What the worker knows about the event that it is about to handle.
struct SavingHints {
  bool lp_is_committed;  ///< The earlier events of its LP will never be rolled back.
  bool is_safe;          ///< This event will never be rolled back either.
};

template <class Process, class Packer>
class PeriodicSaving {
 public:
  using Message = typename Packer::Message;
  /// The event's position in the log, or else `is_small_copy` plus the slot of its copy. 0 for a safe event
  /// that needs neither.
  using Saved = std::uint64_t;
  static constexpr bool is_periodic = true;

  PeriodicSaving(const WorkerContext& context, SpentEvents<Packer>& spent)
      : log_(context.memory_slack, context.clock),
        clock_(context.clock),
        times_(context.stats.times),
        spent_(spent),
        budget_(context.owners.lps(), Packer::box_size > 0) {}

  /// New copies may take about `bytes` more than `heap` shows.
  void limit_memory(std::size_t bytes, const HeapSample& heap) {
    budget_.renew(bytes, heap);
    retention_.limit_bytes(is_low_on_memory_ ? 0 : bytes / 2);
  }

  [[nodiscard]] OptimismLimit optimism_limit(const Process& lp) const {
    return budget_.is_spent() ? OptimismLimit::at_gvt : lp.saving.limit;
  }

  /// `handler` is the recent time of a handler, if that is so long that reading the clock is negligible.
  /// Otherwise it is 0.
  void expect_slow_events(Nanoseconds handler) { slow_handler_ = handler; }

  /// For `is_ready`. It is valid until the next `collect_fossils`.
  [[nodiscard]] std::uint64_t ready_from() const {
    return slow_handler_ != 0 || budget_.is_spent() ? ~std::uint64_t{0} : retention_.oldest_usable();
  }

  /// Whether the LP's next event need not wait, and has only to be logged. `save_ready` then does that.
  static bool is_ready(const Process& lp, std::uint64_t ready_from) {
    return lp.saving.copied_at >= ready_from && lp.saving.countdown != 0 &&
           lp.saving.limit == OptimismLimit::none;
  }

  [[gnu::always_inline]] void save_ready(Process& lp, const Message& event, Saved& saved) {
    SavingState& saving = lp.saving;
    --saving.countdown;
    const std::uint64_t position = log_.head();
    log_.append(event,
                std::exchange(saving.last_record, static_cast<std::uint32_t>(position - saving.copied_at + 1)));
    saved = position;
  }

  [[gnu::always_inline]] Saved save(Process& lp, const Message& event, const SavingHints& hints) {
    SavingState& saving = lp.saving;
    if (saving.copied_at < retention_.oldest_usable() && saving.limit == OptimismLimit::none &&
        copy_time(lp.state) < small_limit_)
      return is_small_copy | small_copies_.save(lp.state);
    Saved saved = 0;
    if ((saving.countdown != 0 && saving.copied_at >= ready_from()) || prepare(lp, hints))
      save_ready(lp, event, saved);
    return saved;
  }

  /// Restores `lp` to its state before the event that was `saved`. It calls `replay` for each event to coast
  /// through.
  void restore(Process& lp, LpId id, Saved saved, auto replay) {
    if (saved >= is_small_copy) {
      small_copies_.restore(saved - is_small_copy, lp.state);
      return invalidate(lp);  // Any periodic copy that was made since then has been undone.
    }
    Copies& copies = count_events(lp);
    while (copies.newest->position > saved) {
      std::unique_ptr<Copy> undone = std::move(copies.newest);
      copies.newest = std::move(undone->older);
      keep_spare(copies, std::move(undone));
    }
    const Copy& copy = *copies.newest;
    const Nanoseconds start = clock_.stopwatch();
    lp.core = copy.core;
    copy.state.restore(lp.state);
    const Nanoseconds restored = clock_.stopwatch();
    lp.saving.copied_at = copy.position;
    lp.saving.last_record = log_[saved].previous;
    coasting_.clear();
    for (std::uint32_t link = lp.saving.last_record; link != 0; link = coasting_.back()->previous)
      coasting_.push_back(&log_[copy.position + link - 1]);
    for (std::size_t left = coasting_.size(); left > 0; --left) replay(coasting_[left - 1]->event_for(id));
    const Nanoseconds end = clock_.stopwatch();
    times_.restoring += end - start;
    copies.events_since = coasting_.size();
    tuner_.note_rollback(copies.cost, restored - start, end - restored, copies.events_since);
    start_countdown(lp, 0);
  }

  /// Called before each batch. `was_held_back`: the last one ended at an event that had to wait for its LP's
  /// limit.
  void begin_batch(bool was_held_back) {
    const Nanoseconds idle = times_.idle - std::exchange(idle_, times_.idle);
    if (was_held_back) tuner_.note_waiting(idle);
  }

  /// Whether, since the last call, a copy has been put off until GVT passes its LP.
  bool has_put_off_copy() { return std::exchange(has_put_off_copy_, false); }

  /// Says which states are small from now on: see `small_copy_limit`. None is while memory is short.
  void limit_small_copies(std::size_t limit) {
    small_limit_ = is_low_on_memory_ || budget_.is_spent() ? 0 : limit;
  }

  /// The event has been undone or committed. `restore` may still use `saved`, until the next `save`.
  void release(Saved saved) {
    if (saved >= is_small_copy) small_copies_.release(saved - is_small_copy);
  }

  /// Called in the order of the history.
  void commit(const Message& event, Saved saved) {
    release(saved);
    if (saved == 0 || saved >= is_small_copy) return spent_.add(event);
    log_.adopt_box(saved);
    committed_ = saved + 1;
  }

  /// Drops the records that no rollback can need.
  void collect_fossils(bool is_all_committed) {
    if (is_all_committed) committed_ = log_.head();
    log_.drop_before(retention_.advance(log_.head(), committed_, times_.busy, log_.time_per_fresh_byte()),
                     spend());
  }

  /// Copies move with their LPs, so only the sum over all workers means anything.
  [[nodiscard]] Footprint memory() const {
    return {log_.pages(), bytes_ + lists_.memory() + copies_.memory() + small_copies_.memory() + log_.boxes()};
  }
  static std::size_t bytes_per_event() { return sizeof(Copy) + CoastLog<Packer>::bytes_per_event; }

  // The remaining functions are for LPs whose events are all committed.

  /// The LP is about to move to a worker with another log. It keeps the memory of its copies.
  static void invalidate(Process& lp) { lp.saving.copied_at = 0; }

  /// Frees an LP's copies. Its optimism limit was expensive to learn, so that is kept.
  void forget(Process& lp) {
    if (!lp.saving.copies) return;
    Copies& copies = count_events(lp);
    invalidate(lp);
    free(copies.newest);
    free(copies.spare);
    if (is_low_on_memory_) tuner_.adapt_to_low_memory(copies.cost);
    lp.saving.limit = copies.cost.limit;
    if (lp.saving.limit != OptimismLimit::none) return;
    lp.saving.copies.reset();
    bytes_ -= sizeof(Copies);
  }

  /// After every LP has been forgotten or invalidated.
  void clear_log() {
    log_.clear(spend());
    lists_.release();
    copies_.release();
    small_copies_.clear();
    has_copied_ = false;
  }
  /// Whether any LP may depend on this worker's log.
  [[nodiscard]] bool has_copied() const { return has_copied_; }

  /// Memory has been short, so from now on no copy should outlive its LP's uncommitted events.
  void note_low_memory() { is_low_on_memory_ = true; }
  [[nodiscard]] bool is_low_on_memory() const { return is_low_on_memory_; }

 private:
  static constexpr Saved is_small_copy = Saved{1} << 63;

  struct Copy {
    explicit Copy(const Process& lp) : core(lp.core), state(lp.state) {}

    std::uint64_t position = 0;  // The log's head when this copy was taken.
    std::unique_ptr<Copy> older;
    decltype(Process::core) core;
    SavedValue<decltype(Process::state)> state;
  };

  struct Copies final : SavedCopies {
    // Iterative, since the list may be too long to destroy recursively.
    ~Copies() override {
      while (newest) newest = std::move(newest->older);
    }

    std::unique_ptr<Copy> newest;
    std::unique_ptr<Copy> spare;
    SavingCost cost;
    std::uint64_t events_since = 0;  // Events since the newest copy.
    std::uint16_t counted_from = 0;  // What the LP's countdown was when its events were last counted.
  };

  auto spend() {
    return [this](const Message& event) { spent_.add(event); };
  }

  // Adds the events of the LP's countdown to the counts, and resets the countdown.
  Copies& count_events(Process& lp) {
    auto& copies = static_cast<Copies&>(*lp.saving.copies);
    const unsigned events = std::exchange(copies.counted_from, 0) - std::exchange(lp.saving.countdown, 0);
    copies.events_since += events;
    tuner_.note_events(copies.cost, events);
    tuner_.note_worker_events(log_.head());
    return copies;
  }

  void start_countdown(Process& lp, std::uint64_t least) {
    auto& copies = static_cast<Copies&>(*lp.saving.copies);
    const std::uint64_t events = StateSavingTuner::events_until_review(copies.cost, copies.events_since);
    lp.saving.countdown = copies.counted_from = static_cast<std::uint16_t>(
        std::clamp<std::uint64_t>(events, least, std::numeric_limits<std::uint16_t>::max()));
    lp.saving.limit = copies.cost.limit;
  }

  // Ensures that the LP has a copy from which the next event can be undone. Returns false if none is needed.
  [[gnu::noinline]] bool prepare(Process& lp, const SavingHints& hints) {
    const Nanoseconds start = clock_.stopwatch();
    if (!lp.saving.copies) {
      lp.saving.copies = lists_.make();
      bytes_ += sizeof(Copies);
    }
    Copies& copies = count_events(lp);
    const bool is_usable = lp.saving.copied_at >= retention_.oldest_usable();
    const bool is_overdue =
        StateSavingTuner::would_coast_too_long(copies.cost, copies.events_since, slow_handler_);
    const bool is_due = !is_usable || is_overdue || budget_.is_spent() ||
                        StateSavingTuner::events_until_copy(copies.cost, copies.events_since) == 0;
    if (is_due && hints.is_safe) {
      do_without_copy(lp, copies);
      return false;
    }
    if (is_due && (hints.lp_is_committed || !puts_off_copy(lp, copies, is_usable && !is_overdue))) {
      const Nanoseconds elapsed = take_copy(lp, copies, hints.lp_is_committed, start);
      if (!is_usable) retention_.note_forced_copy(elapsed);
    }
    start_countdown(lp, 1);
    return true;
  }

  // If there was no room for a copy and the LP's copies are expensive, it is not copied again.
  void do_without_copy(Process& lp, Copies& copies) {
    invalidate(lp);
    if (budget_.is_spent()) tuner_.adapt_to_low_memory(copies.cost);
    if (budget_.is_spent() || copies.cost.limit == OptimismLimit::at_gvt) {
      free(copies.newest);
      free(copies.spare);
    }
    copies.counted_from = 1;  // This event counts too.
    lp.saving.limit = copies.cost.limit;
  }

  // For an LP whose last copy is still needed. Returns whether to keep using that copy until a new one can
  // replace it, instead of holding both.
  bool puts_off_copy(const Process& lp, Copies& copies, bool may_wait) {
    // The LP's only uncommitted entries may be cancellations, which are not logged and keep no record alive.
    if (lp.saving.copied_at < log_.tail()) return false;
    if (budget_.may_not_hold(copies.cost) && !tuner_.adapt_to_low_memory(copies.cost)) {
      retention_.postpone_drop(log_.head());
    } else if (!may_wait || copies.spare ||
               !StateSavingTuner::can_put_off_copy(copies.cost, copies.events_since)) {
      return false;
    }
    has_put_off_copy_ = has_put_off_copy_ || StateSavingTuner::is_worth_a_round_of_gvt(copies.cost);
    return true;
  }

  // Returns the time since `start`.
  Nanoseconds take_copy(Process& lp, Copies& copies, bool lp_is_committed, Nanoseconds start) {
    std::unique_ptr<Copy> copy = remove_outdated(copies, lp_is_committed);
    const bool is_first = copies.cost.copy_cost == 0;
    // After a move to another worker, too, the copy is a cost that will not recur.
    const bool is_one_off = is_first || lp.saving.copied_at == 0;
    if (copy) {
      copy->core = lp.core;
      copy->state.save(lp.state);
    } else {
      copy = copies_.make(lp);
      bytes_ += sizeof(Copy);
      budget_.note_new_copy();
    }
    const Nanoseconds elapsed = clock_.stopwatch() - start;
    (is_one_off ? times_.first_copies : times_.copying) += elapsed;
    copy->position = lp.saving.copied_at = log_.head();
    copy->older = std::move(copies.newest);
    copies.newest = std::move(copy);
    lp.saving.last_record = 0;
    copies.events_since = 0;
    has_copied_ = true;
    tuner_.note_copy(copies.cost, elapsed);
    budget_.note_copy_time(elapsed);
    return elapsed;
  }

  // Removes the copies that no rollback can need, and returns one of them, or the spare, to assign to.
  std::unique_ptr<Copy> remove_outdated(Copies& copies, bool lp_is_committed) {
    std::unique_ptr<Copy>* outdated = &copies.newest;
    for (bool has_base = lp_is_committed; *outdated && !has_base; outdated = &(*outdated)->older)
      has_base = (*outdated)->position <= committed_;
    if (!*outdated) return std::move(copies.spare);
    std::unique_ptr<Copy> reused = std::move(*outdated);
    keep_spare(copies, std::move(reused->older));
    return reused;
  }

  void keep_spare(Copies& copies, std::unique_ptr<Copy> list) {
    if (!list) return;
    free(list->older);
    free(copies.spare);
    copies.spare = std::move(list);
  }

  void free(std::unique_ptr<Copy>& list) {
    for (; list; list = std::move(list->older)) bytes_ -= sizeof(Copy);
  }

  BurstAllocator<Copies> lists_;
  BurstAllocator<Copy> copies_;
  SmallCopies<decltype(Process::state)> small_copies_;
  std::size_t small_limit_ = 0;
  CoastLog<Packer> log_;
  LogRetention retention_{CoastLog<Packer>::bytes_per_event};
  std::uint64_t committed_ = 0;  // Every record before this position is committed, or has been undone.
  std::vector<const typename CoastLog<Packer>::Record*> coasting_;

  Clock& clock_;
  WorkerTimes& times_;
  SpentEvents<Packer>& spent_;
  CopyBudget budget_;
  StateSavingTuner tuner_;
  Nanoseconds idle_ = 0;  // `times_.idle` at the last batch.
  Nanoseconds slow_handler_ = 1;
  std::size_t bytes_ = 0;
  bool has_copied_ = false;
  bool has_put_off_copy_ = false;
  bool is_low_on_memory_ = false;
};

}  // namespace weft::detail
