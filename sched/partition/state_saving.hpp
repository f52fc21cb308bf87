// How a model's state is saved, so that it can be rolled back. The type of the state chooses the way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "weft/sched/partition/checkpoint_tuner.hpp"

namespace weft::detail {

/// A small trivial state is copied into the history with every event.
template <class Process, class Packer>
class CopyEveryEvent {
 public:
  using Message = typename Packer::Message;
  using Saved = decltype(Process::state);

  explicit CopyEveryEvent(Clock& /*clock*/) {}

  static const Saved& save(const Process& lp, const Message& /*event*/) { return lp.state; }

  template <class Replay>
  static void restore(Process& lp, LpId /*id*/, const Saved& saved, std::size_t /*undone*/, Replay /*replay*/) {
    lp.state = saved;
  }

  static void commit(const Message& event) { Packer::dispose(event); }
  static std::size_t memory() { return 0; }
  static std::size_t bytes_per_event() { return 0; }
  static void release_memory() {}
};

/// Any other state is copied only every n-th event of its LP. A rollback goes back to the copy before, and
/// coasts forward by handling the events since then again, with their effects suppressed.
/// Those events may be committed already, so each LP keeps a journal of its own.
template <class Process, class Packer>
class CopyNowAndThen {
 public:
  using Message = typename Packer::Message;
  struct Saved {};

  explicit CopyNowAndThen(Clock& clock) : tuner_(clock) {}
  CopyNowAndThen(const CopyNowAndThen&) = delete;
  CopyNowAndThen& operator=(const CopyNowAndThen&) = delete;
  ~CopyNowAndThen() { drop_all(); }

  Saved save(const Process& lp, const Message& event) {
    Journal& journal = journals_[event.target];
    if (journal.checkpoints.empty() || journal.since_checkpoint() >= tuner_.interval()) {
      const auto stopwatch = tuner_.time_save();
      journal.checkpoints.push_back({journal.events.size(), std::make_unique<Process>(lp)});
      ++checkpoints_;
    }
    journal.events.push_back(event);
    ++events_;
    tuner_.count_event();
    return {};
  }

  /// Takes `lp` back by `undone` events.
  template <class Replay>
  void restore(Process& lp, LpId id, const Saved& /*saved*/, std::size_t undone, Replay replay) {
    if (undone == 0) return;
    Journal& journal = journals_.at(id);
    journal.events.resize(journal.events.size() - undone);
    events_ -= undone;
    for (; journal.checkpoints.back().position > journal.events.size(); --checkpoints_) {
      journal.checkpoints.pop_back();
    }
    lp = *journal.checkpoints.back().lp;
    const auto stopwatch = tuner_.time_coast(journal.since_checkpoint());
    for (std::size_t at = journal.checkpoints.back().position; at < journal.events.size(); ++at) {
      replay(journal.events[at]);
    }
  }

  /// The journal takes over the event's box. A checkpoint goes when no rollback can need it any more.
  void commit(const Message& event) {
    const auto found = journals_.find(event.target);
    Journal& journal = found->second;
    ++journal.committed;
    if (journal.checkpoints.size() > 1 && journal.checkpoints[1].position <= journal.committed) {
      drop(journal, 1, journal.checkpoints[1].position);
    }
    if (journal.committed == journal.events.size() && journal.since_checkpoint() >= tuner_.interval()) {
      drop(journal, journal.checkpoints.size(), journal.committed);
      journals_.erase(found);
    }
  }

  [[nodiscard]] std::size_t memory() const {
    constexpr std::size_t per_journal = 160;
    return journals_.size() * per_journal + checkpoints_ * sizeof(Process) +
           events_ * (sizeof(Message) + Packer::box_size);
  }

  static std::size_t bytes_per_event() { return sizeof(Process) + sizeof(Message); }

  /// With every event committed. From now on no copy outlives its event, so idle LPs cost nothing extra.
  void release_memory() {
    drop_all();
    tuner_.save_every_event();
  }

 private:
  struct Checkpoint {
    std::size_t position;  // It is the LP just before this one of the journal's events.
    std::unique_ptr<Process> lp;
  };

  struct Journal {
    std::vector<Checkpoint> checkpoints;
    std::vector<Message> events;
    std::size_t committed = 0;

    [[nodiscard]] std::size_t since_checkpoint() const { return events.size() - checkpoints.back().position; }
  };

  void drop(Journal& journal, std::size_t checkpoints, std::size_t events) {
    const auto events_end = journal.events.begin() + static_cast<std::ptrdiff_t>(events);
    std::for_each(journal.events.begin(), events_end, Packer::dispose);
    journal.events.erase(journal.events.begin(), events_end);
    journal.checkpoints.erase(journal.checkpoints.begin(),
                              journal.checkpoints.begin() + static_cast<std::ptrdiff_t>(checkpoints));
    for (Checkpoint& checkpoint : journal.checkpoints) checkpoint.position -= events;
    journal.committed -= events;
    checkpoints_ -= checkpoints;
    events_ -= events;
  }

  void drop_all() {
    for (auto& [id, journal] : journals_) drop(journal, journal.checkpoints.size(), journal.committed);
    journals_ = decltype(journals_)();
  }

  std::unordered_map<LpId, Journal> journals_;
  std::size_t checkpoints_ = 0;
  std::size_t events_ = 0;
  CheckpointTuner tuner_;
};

template <class State>
inline constexpr bool is_cheap_to_copy = std::is_trivially_copyable_v<State> && sizeof(State) <= 256;

template <class Process, class Packer>
using StateSaving = std::conditional_t<is_cheap_to_copy<decltype(Process::state)>,
                                       CopyEveryEvent<Process, Packer>, CopyNowAndThen<Process, Packer>>;

}  // namespace weft::detail
