// The replay snapshot: a point from which the current run can be repeated.
//
// Workers that keep no history cannot be rolled back. But an optimistic run must end with every LP at the same
// point, even after an error that other workers have already passed. Runs are deterministic, so Weft reaches
// that point again by repeating the run from an earlier one. A simulation's first run is repeated from `init`,
// which needs no memory. Later runs are repeated from a copy of all LPs and pending events.
//
// A snapshot is valid for one run only, because the host may inject events or change the model's inputs between
// runs. It is kept after its run only if an interrupt leaves workers ahead. In that case the replay is done
// before any event is injected.
#pragma once

#include <optional>
#include <vector>

#include "../workers/worker_pool.hpp"

namespace weft::detail {

/// All wall-clock times here are readings of the `Stopwatch`.
class Replay {
 public:
  explicit Replay(WorkerPool& pool) : pool_(pool), memory_(pool.memory()) {}

  /// Notes the start of a run from `from` to `end`. No worker may be ahead. `with_init` says whether this run
  /// calls `init`.
  void begin_run(Time from, Time end, bool with_init, Nanoseconds now);

  /// Whether the workers may run without a history, because there is a snapshot or taking one is affordable.
  [[nodiscard]] bool is_affordable(Nanoseconds now) const;
  /// Whether there is no snapshot, or replaying from it would take too long.
  [[nodiscard]] bool is_snapshot_due(Nanoseconds now) const;
  /// An estimate of the time that it takes to make a snapshot.
  [[nodiscard]] Nanoseconds snapshot_cost() const;
  /// How long to let the workers catch up before falling back on a replay.
  [[nodiscard]] Nanoseconds catch_up_limit(Nanoseconds now) const;

  /// Takes a snapshot if the execution mode needs one and it is due. Frees the snapshot if the mode needs none.
  /// The workers must be quiescent. If an interrupt ends the copying early, there is no snapshot.
  void renew_snapshot(Nanoseconds now);
  /// Frees the snapshot, if it is a copy.
  void release_memory();

  /// Starts a replay that takes every LP back to the GVT of `status`, and discards the later records.
  void begin(const Status& status, Nanoseconds now);
  /// Does a bounded part of restoring the snapshot, or launches the workers once. Returns whether the replay is
  /// complete.
  bool advance(PeriodicTasks& tasks, Nanoseconds now);

 private:
  enum class Source : std::uint8_t { none, init, copy };
  enum class Stage : std::uint8_t { discarding, restoring, running };

  // The part of a worker's statistics that depends on which events have been committed.
  struct SavedStats {
    std::uint64_t committed = 0;
    std::uint64_t checksum = 0;
    Stamp frontier;
    Halts halts;
  };

  [[nodiscard]] bool has_room_for_copy() const;
  [[nodiscard]] bool repays_copy(Nanoseconds now) const;
  void meter_copy();
  bool restore_piece();

  WorkerPool& pool_;
  MemoryMeter& memory_;

  Source source_ = Source::none;
  Nanoseconds taken_ = 0;
  std::vector<SavedStats> saved_stats_;
  // It may be left from an earlier run, and kept only so that its memory is reused.
  std::vector<std::unique_ptr<Snapshot>> copy_;
  Footprint metered_;
  Nanoseconds last_cost_ = 0;

  // The current run.
  Time run_from_ = 0;
  Nanoseconds run_began_ = 0;
  Nanoseconds expected_length_ = 0;

  // The current or the latest replay.
  Stamp target_;
  std::optional<Halt> halt_;  // The halt at which the replay must end.
  Stage stage_ = Stage::running;
  Nanoseconds began_ = 0;
  Nanoseconds avoided_until_ = 0;
};

}  // namespace weft::detail
