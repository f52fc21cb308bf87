// What the workers share during one launch, which lasts from when they start until they next stop. A run, which
// is one call of `run_until`, may take several launches.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>

#include "../base/cache_line.hpp"
#include "clock_tree.hpp"
#include "grid.hpp"
#include "partition/stop_flag.hpp"

namespace weft::detail {

class Timeline;

enum class Purpose : std::uint8_t {
  advance,
  /// Only makes the workers quiescent. It does not wait for records, and may continue for a while after an
  /// interrupt.
  catch_up,
  /// Repeats events that have fitted in memory before, so a memory alarm does not end it. It may also continue
  /// for a while after an interrupt.
  replay,
};

/// The same object is reused for every launch.
class Launch {
 public:
  Launch(StopFlag& stop_flag, const Grid& grid) : stop_flag_(stop_flag), grid_(grid) {}

  /// The launch goes from the true GVT `start` up to `limit`. In `workers`, all the workers of other ranks
  /// count as one, which is the last.
  void begin(WorkerId workers, const Stamp& start, const Stamp& limit, Purpose purpose) {
    start_ = start;
    limit_ = limit;
    purpose_ = purpose;
    follows_interrupt_ = stop_flag_.clear_all();
    if (follows_interrupt_ && purpose == Purpose::advance) finish(StopCause::interrupt);
    workers_ = workers;
    meeting_.store(no_meeting, std::memory_order_relaxed);
    clocks_.reset(workers, start.time);
    promises_.reset(workers, start.time);
  }

  [[nodiscard]] WorkerId workers() const { return workers_; }
  [[nodiscard]] const Stamp& start() const { return start_; }
  [[nodiscard]] const Stamp& limit() const { return limit_; }
  [[nodiscard]] Purpose purpose() const { return purpose_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }

  /// Asks every worker to stop after its current event, wherever it is. The calling thread then finds the true
  /// GVT, and rolls them all back to it.
  void finish(StopCause cause) { stop_flag_.set(cause); }
  [[nodiscard]] bool is_finished() const { return stop_flag_.is_set(); }
  /// Whether the launch began after an interrupt. Workers then handle one event at a time, and check the clock.
  [[nodiscard]] bool follows_interrupt() const { return follows_interrupt_; }
  [[nodiscard]] bool is_overdue() const {
    return follows_interrupt_ && stop_flag_.is_overdue(Grace::for_workers);
  }

  // Stopping at once undoes all speculation, which is slow for states that are saved periodically. It is
  // cheaper to let the lagging workers catch up with the one furthest ahead, which is called a meeting. The
  // workers may still be stopped anywhere, so a meeting is only a hint, and its accesses are relaxed.

  /// Asks speculating workers to finish for retuning, as soon as they have all reached the same time.
  void request_meeting() {
    Time expected = no_meeting;
    meeting_.compare_exchange_strong(expected, 0, std::memory_order_relaxed);
  }
  /// The time before which the workers are to stop, or infinity if no meeting was requested. The caller has
  /// handled events up to `latest`, which may postpone the meeting.
  Time meeting_time(Time latest) {
    Time time = meeting_.load(std::memory_order_relaxed);
    if (time == no_meeting) return never;
    while (time < latest && !meeting_.compare_exchange_weak(time, latest, std::memory_order_relaxed)) {
    }
    return std::nextafter(std::max(time, latest), never);
  }

  // A purge holds up every worker, so they all purge at the same time. This is only a hint, so it is relaxed.
  void announce_purge() { purges_.fetch_add(1, std::memory_order_relaxed); }
  [[nodiscard]] std::uint32_t purges() const { return purges_.load(std::memory_order_relaxed); }

  /// The time of each worker's local minimum. These are used only by throttles and statistics.
  [[nodiscard]] ClockTree& clocks() { return clocks_; }
  /// Each worker's safe bound: a time before which it will send no more events.
  [[nodiscard]] ClockTree& promises() { return promises_; }

  /// Where the workers note their steps. Null unless a timeline is wanted.
  [[nodiscard]] Timeline* timeline() const { return timeline_; }
  void set_timeline(Timeline* timeline) { timeline_ = timeline; }

 private:
  static constexpr Time no_meeting = -1;

  alignas(cache_line) Stamp start_;
  Stamp limit_;
  StopFlag& stop_flag_;
  Purpose purpose_ = Purpose::advance;
  bool follows_interrupt_ = false;
  std::atomic<std::uint32_t> purges_{0};
  std::atomic<Time> meeting_{no_meeting};
  WorkerId workers_ = 0;
  ClockTree clocks_;
  ClockTree promises_;
  Grid grid_;
  Timeline* timeline_ = nullptr;
};

}  // namespace weft::detail
