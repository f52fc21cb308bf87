// Tracks the memory that one simulation uses, and compares it with the limit.
//
// Every value here is an estimate that may be slightly out of date, and synchronises nothing. So all accesses
// are relaxed.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

#include "../../base/cache_line.hpp"
#include "copy_budget.hpp"

namespace weft::detail {

/// Bytes in use: in the engine's own arrays, and in individual heap objects. Some objects move between workers,
/// so one worker's count may wrap around below 0.
struct Footprint {
  std::size_t pages = 0;
  std::size_t heap = 0;

  [[nodiscard]] std::ptrdiff_t total() const { return static_cast<std::ptrdiff_t>(pages + heap); }
};

class alignas(cache_line) MemoryMeter {
 public:
  /// The most events that a worker ever holds uncommitted.
  static constexpr std::uint64_t deepest_history = 32768;

  explicit MemoryMeter(std::size_t limit) : limit_(limit), alarm_(limit - limit / 8) {}

  [[nodiscard]] std::size_t limit() const { return limit_; }
  /// How many bytes one component of a worker may hold without reporting them. The resident size may exceed the
  /// limit by a quarter, and a few such components in every worker stay well below that.
  [[nodiscard]] std::size_t slack(std::size_t workers) const { return limit_ / 64 / workers; }
  [[nodiscard]] std::size_t peak() const { return peak_.load(relaxed); }
  [[nodiscard]] std::size_t used() const {
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, used_.load(relaxed)));
  }
  [[nodiscard]] std::size_t headroom() const { return limit_ - std::min(limit_, used()); }
  /// Whether the run must pause, so that speculation can be undone to see how much memory is really needed.
  [[nodiscard]] bool is_alarming() const { return used() > alarm_; }
  [[nodiscard]] std::size_t alarm() const { return alarm_; }
  [[nodiscard]] std::uint64_t history_depth() const { return history_depth_.load(relaxed); }

  void add(std::ptrdiff_t bytes) {
    used_.fetch_add(bytes, relaxed);
    const std::size_t now = used();
    for (std::size_t peak = this->peak(); peak < now && !peak_.compare_exchange_weak(peak, now, relaxed);) {
    }
  }

  /// Changes a component's footprint from `metered` to `now`, and stores `now` in `metered`.
  void update(Footprint& metered, const Footprint& now) {
    engine_heap_.fetch_add(static_cast<std::ptrdiff_t>(now.heap - metered.heap), relaxed);
    add(now.total() - std::exchange(metered, now).total());
  }
  /// The part of the engine's own memory that is also in the allocator's statistics.
  [[nodiscard]] std::ptrdiff_t engine_heap() const { return engine_heap_.load(relaxed); }

  /// The part that the model's own containers hold.
  [[nodiscard]] HeapSample model_heap() const {
    return {static_cast<std::size_t>(model_heap_.load(relaxed)), samples_.load(relaxed)};
  }
  void add_for_model(std::ptrdiff_t bytes) {
    model_heap_.fetch_add(bytes, relaxed);
    samples_.fetch_add(1, relaxed);
    add(bytes);
  }

  /// Updates `model_heap` if that is due, by calling the function given to `set_heap_watch`. Any thread may
  /// call it.
  void measure_heap() const {
    if (heap_watch_) heap_watch_();
  }
  void set_heap_watch(std::function<void()> measure) { heap_watch_ = std::move(measure); }

  /// Call it between launches, after an alarm. Limits each history to `depth` events, and moves the alarm
  /// threshold towards the limit.
  void tighten(std::uint64_t depth) {
    history_depth_.store(std::max<std::uint64_t>(1, depth), relaxed);
    const std::size_t margin = std::min(limit_ / 8, headroom() / 2);
    alarm_ = limit_ - (margin < limit_ / 128 ? 0 : margin);
  }

  /// Lets speculation grow back if there is plenty of room.
  void relax() {
    if (used() < limit_ / 2 && history_depth() < deepest_history) {
      history_depth_.store(std::min(deepest_history, 2 * history_depth()), relaxed);
    }
  }

 private:
  static constexpr auto relaxed = std::memory_order_relaxed;

  std::size_t limit_;
  std::size_t alarm_;
  std::atomic<std::ptrdiff_t> used_{0};
  std::atomic<std::ptrdiff_t> engine_heap_{0};
  std::atomic<std::ptrdiff_t> model_heap_{0};
  std::atomic<std::uint64_t> samples_{0};
  std::atomic<std::size_t> peak_{0};
  std::atomic<std::uint64_t> history_depth_{deepest_history};
  std::function<void()> heap_watch_;
};

}  // namespace weft::detail
