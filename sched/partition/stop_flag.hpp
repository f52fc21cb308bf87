// Tells the workers to stop, and records why.
//
// Every cause is a bit of one word, and so is a pending interrupt. A worker can therefore check all of them
// after every event with one load. Also, `interrupt` accesses nothing of the simulation after its effect
// becomes visible.
#pragma once

#include <atomic>
#include <cstdint>

#include "../../base/cache_line.hpp"
#include "../transport/port.hpp"

namespace weft::detail {

enum class StopCause : std::uint8_t {
  end_time,    ///< GVT has reached the limit of the launch.
  halt,        ///< GVT has reached a `stop()` or an error of the model.
  memory,      ///< The memory meter has raised its alarm.
  retuning,    ///< The mode, the placement or the replay snapshot should change.
  deadline,    ///< Catching up has taken longer than a replay would.
  interrupt,   ///< The host has called `interrupt()`.
  exception,   ///< A callback or the engine has thrown an exception.
  other_rank,  ///< The workers of another rank have stopped.
};

/// A set of causes.
struct StopCauses {
  unsigned bits = 0;

  static constexpr unsigned bit(StopCause cause) { return 1U << static_cast<unsigned>(cause); }
  [[nodiscard]] constexpr bool has(StopCause cause) const { return (bits & bit(cause)) != 0; }
};

/// The number of grace periods for which some work may continue after an interrupt.
enum class Grace : std::uint8_t { none, for_workers, for_records };

class alignas(cache_line) StopFlag {
 public:
  /// From any thread or a signal handler.
  void set(StopCause cause) noexcept { state_ |= StopCauses::bit(cause); }
  /// Between launches, when the cause no longer holds.
  void clear(StopCause cause) { state_ &= ~StopCauses::bit(cause); }
  /// Call it before a launch. Returns whether an interrupt is pending. It stays pending, but does not stop the
  /// workers.
  bool clear_all() { return (state_.fetch_and(pending_interrupt) & pending_interrupt) != 0; }

  /// Whether any cause is set. Relaxed, because the end of the launch synchronises everything else.
  [[nodiscard]] bool is_set() const {
    return (state_.load(std::memory_order_relaxed) & ~pending_interrupt) != 0;
  }
  /// The causes that have been set since the last launch began.
  [[nodiscard]] StopCauses causes() const { return {state_ & ~pending_interrupt}; }

  /// From any thread or a signal handler. The interrupt is pending until it is taken.
  void interrupt() noexcept {
    if (is_interrupted()) return;
    since_ = wall_clock();
    state_ |= StopCauses::bit(StopCause::interrupt) | pending_interrupt;
  }
  [[nodiscard]] bool is_interrupted() const { return (state_ & pending_interrupt) != 0; }
  [[nodiscard]] bool is_overdue(Grace grace) const {
    return is_interrupted() && wall_clock() - since_ >= static_cast<int>(grace) * period_;
  }
  /// Whether work that an interrupt may leave unfinished can go on.
  [[nodiscard]] bool has_time_left() const { return !is_overdue(Grace::for_workers); }
  /// The longest grace period that has expired.
  [[nodiscard]] Grace expired() const {
    if (is_overdue(Grace::for_records)) return Grace::for_records;
    return is_overdue(Grace::for_workers) ? Grace::for_workers : Grace::none;
  }
  /// For an interrupt that came between runs, the grace period starts now.
  void begin_run() {
    if (is_interrupted()) since_ = wall_clock();
  }
  void take_interrupt() { state_ &= ~pending_interrupt; }

  void set_period(Nanoseconds period) { period_ = period; }

 private:
  static constexpr unsigned pending_interrupt = 1U << 15;

  std::atomic<unsigned> state_{0};
  std::atomic<Nanoseconds> since_{0};
  Nanoseconds period_ = 175'000'000;  // Two periods still leave time to return within half a second.
};

}  // namespace weft::detail
