// Calls the host's callbacks for records, traced events and progress, on the calling thread.
#pragma once

#include <functional>

#include <weft/api/result.hpp>
#include "../../sched/partition/output_queue.hpp"
#include "../workers/worker_pool.hpp"

namespace weft::detail {

/// All wall-clock times here are readings of the `Stopwatch`.
class Callbacks {
 public:
  /// `records` is null for a model that has none.
  Callbacks(WorkerPool& pool, OutputQueue* records) : pool_(pool), queues_{.records = records} {}

  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds);
  void deliver_trace(OutputQueue& events) { queues_.events = &events; }

  [[nodiscard]] bool is_progress_due(Nanoseconds now) const {
    return progress_ && static_cast<double>(now) * 1e-9 - reported_ >= interval_;
  }
  [[nodiscard]] bool has_reader() const { return queues_.readers() != 0; }
  /// Called at the start of each run. Returns whether the run has a callback for records or traced events that
  /// the previous run did not have.
  bool note_readers();

  /// Delivers the committed records before `bound`. The workers must be stopped.
  void deliver_records(const Stamp& bound, Grace grace);
  /// Delivers some committed records while the workers run. Returns how soon to call it again.
  Nanoseconds deliver_some_records();
  /// Drops the records that were kept for a callback, if this run has no such callback.
  void drop_unread_records() const { queues_.drop_unread(pool_.record_lanes()); }
  /// The time that `deliver_some_records` has taken so far.
  [[nodiscard]] Nanoseconds time_delivering() const { return delivering_; }

  /// Reports what `gather` returns, if a report is due. Returns how soon to call it again.
  Nanoseconds report_progress(Nanoseconds now, const std::function<Progress()>& gather);

 private:
  void time_standstill(Standstill& found, double seconds);

  WorkerPool& pool_;
  OutputQueues queues_;
  unsigned readers_ = 0;  // The callbacks that the previous run had, as a bit mask.
  Nanoseconds delivering_ = 0;

  std::function<void(const Progress&)> progress_;
  double interval_ = 0;
  double reported_ = 0;         // When progress was last reported, in seconds.
  Standstill standstill_;       // The latest standstill that was seen.
  double standstill_seen_ = 0;  // When that standstill was first seen.
};

}  // namespace weft::detail
