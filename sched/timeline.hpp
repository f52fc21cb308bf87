// What the workers did when, in a bounded amount of memory.
//
// Wall time is cut into cells of equal width, and a worker's steps that begin in one cell are added up in one
// interval. When a worker has too many intervals, its cells become twice as wide.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include <weft/api/counters.hpp>
#include "../base/cache_line.hpp"
#include "../gvt/stamp.hpp"

namespace weft::detail {

/// One or more steps of a worker.
struct WorkerInterval {
  Nanoseconds begin = 0;
  Nanoseconds end = 0;
  TimeSpent seconds{};  ///< With `rollback` still in `events`. For the rest of the time, it was not launched.
  // At its end:
  Counters counters{};
  Time clock = 0;
  Time gvt = 0;
};

/// Written by one worker, and read while that is at rest.
class alignas(cache_line) WorkerTimeline {
 public:
  /// `most_intervals` is at least 2.
  explicit WorkerTimeline(std::size_t most_intervals) : most_intervals_(most_intervals) {}

  void add(const WorkerInterval& step);
  [[nodiscard]] const std::vector<WorkerInterval>& intervals() const { return intervals_; }

 private:
  [[nodiscard]] bool are_in_one_cell(const WorkerInterval& first, const WorkerInterval& second) const;
  void widen_cells();

  std::size_t most_intervals_;
  unsigned width_bits_ = 10;  // Cells start a microsecond wide.
  std::vector<WorkerInterval> intervals_;
};

/// The number of workers, their mode or the placement has changed.
struct ModeChange {
  Nanoseconds when = 0;
  Time gvt = 0;
  WorkerId workers = 1;
  bool speculates = false;
  std::uint64_t moved_lps = 0;
};

class Timeline {
 public:
  static constexpr std::size_t most_intervals = 16'384;  ///< Of all workers of all ranks together.
  static constexpr std::size_t most_changes = 1024;

  /// For the `workers` of one of so many `ranks`.
  explicit Timeline(WorkerId workers, unsigned ranks = 1);

  [[nodiscard]] WorkerTimeline& of(WorkerId worker) { return workers_[worker]; }
  [[nodiscard]] const std::vector<WorkerTimeline>& workers() const { return workers_; }

  void note_moved_lps(std::uint64_t moved) { moved_lps_ += moved; }
  /// Keeps `launch` as a change if its mode is not that of the last one, or if LPs have moved since.
  void note_launch(ModeChange launch);
  /// The first mode, and the latest changes.
  [[nodiscard]] const std::deque<ModeChange>& changes() const { return changes_; }

 private:
  std::vector<WorkerTimeline> workers_;
  std::deque<ModeChange> changes_;
  std::uint64_t moved_lps_ = 0;
};

}  // namespace weft::detail
