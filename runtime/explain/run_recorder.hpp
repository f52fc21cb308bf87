// The probe that measures a sequential run. It logs events as they happen, and works through the log a batch at
// a time, which lets it prefetch, and keeps its own time out of what it measures.
#pragma once

#include <vector>

#include "../../sched/worker.hpp"
#include "critical_path.hpp"
#include "inspection.hpp"
#include "traffic_census.hpp"

namespace weft::detail {

class RunRecorder final : public EventProbe {
 public:
  /// It watches the simulation for as long as it lives, and counts its own memory against that one's limit.
  RunRecorder(const Inspection& simulation, const WorkClock& clock);
  RunRecorder(const RunRecorder&) = delete;
  RunRecorder& operator=(const RunRecorder&) = delete;
  ~RunRecorder() override;

  void begin_launch() override;
  void end_launch() noexcept override { meter_.pause(); }
  void before_handler(const Header& event) override;
  void after_handler() override;
  void note_send(const Header& message) override;

  /// After the run, and before any of the rest.
  void finish() { work_through_log(); }

  [[nodiscard]] const CriticalPath& path() const { return path_; }
  [[nodiscard]] const TrafficCensus& traffic() const { return traffic_; }
  /// The time that every event takes, beside that of slow handlers.
  [[nodiscard]] double shared_work() const { return meter_.shared(); }
  /// How often the worker stopped and started again, and the time in between.
  [[nodiscard]] double pauses() const { return std::max(0.0, launches_ - 1); }
  [[nodiscard]] double time_in_pauses() const { return time_in_pauses_; }
  [[nodiscard]] double mean_pending() const { return pending_.value(); }
  [[nodiscard]] double mean_copy() const { return copies_.value(); }

 private:
  /// An event that has been handled, or one that the last such event has sent.
  struct Entry {
    static constexpr double sent = -1;

    Time time;
    std::uint64_t serial;
    LpId sender;
    LpId target;
    double timed;           ///< The time of a slow handler, 0 for any other, or `sent`.
    CriticalPath::Key key;  ///< Set by `begin_prefetch`.

    [[nodiscard]] bool is_send() const { return timed < 0; }
  };

  struct Mean {
    double sum = 0;
    double count = 0;

    void add(double value) {
      sum += value;
      ++count;
    }
    [[nodiscard]] double value() const { return sum / std::max(1.0, count); }
  };

  void append(const Header& message, double timed);
  void finish_timing();
  void empty_log();
  void work_through_log();
  void follow(std::span<const Entry> log);
  void follow_with_prefetching(std::span<Entry> log);
  [[nodiscard]] CriticalPath::Key key_of(const Entry& entry) const;
  void begin_prefetch(Entry& entry);
  void add(const Entry& entry, CriticalPath::Key key);
  void time_copies();

  Inspection simulation_;
  std::uint64_t lps_ = simulation_.config.lps;
  CriticalPath path_;
  WorkMeter meter_;
  TrafficCensus traffic_;
  std::vector<Entry> log_;  // It ends in some entries that only prefetching reads.
  std::size_t logged_ = 0;
  std::vector<std::size_t> slow_entries_;  // The positions in the log of the slow handlers.
  Time now_ = 0;

  double launches_ = 0;
  double time_in_pauses_ = 0;
  Mean pending_;
  Mean copies_;
  Random random_{0};

  Worker* worker_ = nullptr;
  MemoryMeter* memory_ = nullptr;
  Footprint metered_;
};

}  // namespace weft::detail
