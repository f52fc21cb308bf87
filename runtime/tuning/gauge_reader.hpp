// Turns the workers' gauges into readings, and estimates from them how many events the run has left.
#pragma once

#include <vector>

#include "policy.hpp"
#include "reading.hpp"

namespace weft::detail {

class GaugeReader {
 public:
  /// Starts a new reading, when the workers have been launched after a pause.
  void restart(const Situation& situation);
  /// Returns what has happened since the last reading, or nothing if too few events were handled to be
  /// meaningful.
  std::optional<Reading> take(const Situation& situation);

  /// How many of the workers have had to share a CPU with other threads since the restart.
  [[nodiscard]] WorkerId contended_workers(const Situation& situation) const;

  // As of the last reading:
  [[nodiscard]] Nanoseconds began() const { return last_.now; }
  [[nodiscard]] double pending() const { return last_.pending; }
  [[nodiscard]] double events() const { return events_; }
  /// An estimate of the events left in this run, and in later runs like it.
  [[nodiscard]] double events_left(const Situation& situation) const;

 private:
  struct WorkerTotals {
    double processed, undone, batches, busy, first_copies, saving, run_delay;
  };
  struct Totals {
    Nanoseconds now = 0;
    Nanoseconds delivering = 0;
    Time time = 0;
    double pending = 0;
    std::size_t page_faults = 0;
    std::vector<WorkerTotals> workers;
  };

  static Totals totals(const Situation& situation);
  void note_progress(const Reading& reading, const Situation& situation);

  Nanoseconds same_workers_since_ = 0;
  Totals restarted_;
  Totals last_;
  double events_ = 0;
  Nanoseconds run_began_ = 0;
  double events_before_run_ = 0;
  // Decaying sums, so that their ratio reflects the more recent part of the simulation.
  double recent_events_ = 0;
  Time recently_advanced_ = 0;
};

}  // namespace weft::detail
