#include "heap_watch.hpp"

#include <malloc.h>

#include <algorithm>
#include <utility>

#include "../../affinity/memory.hpp"
#include "../../affinity/recent_figure.hpp"
#include "../../sched/transport/port.hpp"

namespace weft::detail {
namespace {

#ifdef WEFT_WITHOUT_MALLINFO2
constexpr bool allocator_can_tell = false;
std::ptrdiff_t heap_in_use() { return 0; }
#else
constexpr bool allocator_can_tell = true;
std::ptrdiff_t heap_in_use() noexcept {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<std::ptrdiff_t>(heap.uordblks + heap.hblkhd);
}
// If the program uses another allocator, the first `mallinfo2` initialises the C library's, and two concurrent
// first calls would crash. So the first call is made at start-up.
[[maybe_unused]] const std::ptrdiff_t first_measurement = heap_in_use();
#endif

// Containers are estimated from the resident size only while they take less than one part in this many of the
// limit.
constexpr int parts_for_estimates = 64;

// In a small process, `mallinfo2` is fast. The answer is cached, because reading the resident size takes longer
// than a small simulation does, and a stale answer affects only speed.
bool host_is_small() {
  constexpr std::size_t small_host = 32 << 20;
  static constinit RecentFigure<bool> recent;
  return recent.get([] { return resident_memory() < small_host; });
}

}  // namespace

// Measuring the heap at the start and the end of every call would make short runs slow. But without that, a
// model's growth during short runs would be attributed to the host. So once there has been much growth that
// could belong to either, each call reads the resident size, which is cheaper.
void HeapWatch::begin_call() {
  constexpr std::size_t much = 32;  // The threshold is the limit divided by this.
  if (std::cmp_greater(unwatched_, memory_.limit() / much)) call_resident_ = resident_memory();
}

void HeapWatch::measure_call() {
  if (!call_resident_) return;
  const std::size_t resident = resident_memory();
  grown_in_calls_ += static_cast<std::ptrdiff_t>(resident - *std::exchange(call_resident_, resident));
}

// The last measurement may have counted speculative work that has since been undone.
void HeapWatch::end_call() {
  is_watching_&& asks_allocator_&& booked_ > 0 ? measure() : measure_call();
  call_resident_.reset();
  is_watching_ = false;
}

void HeapWatch::measure() {
  if (std::exchange(last_interval_, std::nullopt)) is_watching_ = false;
  sample();
}

void HeapWatch::measure_if_due() {
  const std::scoped_lock lock(mutex_);
  if (is_due()) measure();
}

void HeapWatch::note_injection(std::size_t known_bytes) {
  if (const auto bytes = static_cast<std::ptrdiff_t>(known_bytes); bytes > 0) {
    memory_.add_for_model(bytes);
    booked_ += bytes;
    if (last_ > 0) last_ += bytes;  // So that the next measurement does not book them again.
  }
  if (!last_interval_) last_interval_ = Interval{};
  ++injections_;
  if (!is_due()) return;
  sample();
  injections_ = 0;
}

// Measuring may take at most 1% of the time. The shorter of the last two durations is used, because one slow
// measurement may just have been preempted.
void HeapWatch::sample() {
  const Nanoseconds start = wall_clock();
  measure_call();
  if (!asks_allocator_) estimate();
  if (asks_allocator_) ask_allocator();
  if (asks_allocator_ && !first_resident_ && has_begun_events_) estimate_from_now_if_large();
  grown_in_calls_ = 0;
  const Nanoseconds end = wall_clock();
  due_ = end + 100 * std::min(end - start, std::exchange(last_cost_, end - start));
  next_resident_check_ = end + period;
  checked_resident_.reset();
}

// The resident size is quick to read, however fragmented the heap is.
bool HeapWatch::is_due() {
  const Nanoseconds now = wall_clock();
  if (now >= due_) return true;
  if (now < next_resident_check_) return false;
  next_resident_check_ = now + period;
  const std::size_t resident = resident_memory();
  if (!checked_resident_) checked_resident_ = resident;
  constexpr std::size_t checks_to_limit = 16;  // So the limit is exceeded by at most a sixteenth.
  return resident > *checked_resident_ + std::max(memory_.headroom() / 2, memory_.limit() / checks_to_limit);
}

void HeapWatch::estimate() {
  if (allocator_can_tell && !first_resident_ && host_is_small()) {
    asks_allocator_ = true;
    return;
  }
  const auto resident = static_cast<std::ptrdiff_t>(resident_memory());
  // At the first measurement, the engine's memory has been counted but is not yet resident.
  const std::ptrdiff_t others =
      first_resident_ ? resident - static_cast<std::ptrdiff_t>(memory_.used()) + booked_ : resident;
  if (!first_resident_) first_resident_ = resident;
  // The LPs are counted from the start, but become resident only during `init`. That must not look like growth.
  book(is_watching_ ? std::max(others, last_ - booked_) : others);
  if (!allocator_can_tell) return;
  // Memory that the host has freed stays resident. If that could hide a model as large as the limit, the
  // resident size is useless, and the allocator must be asked.
  const auto limit = static_cast<std::ptrdiff_t>(memory_.limit());
  asks_allocator_ = *first_resident_ > limit || others - *first_resident_ > limit / parts_for_estimates;
  if (!asks_allocator_) return;
  is_watching_ = false;
  last_ = 0;
}

// A small process asks the allocator from the start. But once the containers hold a few megabytes, one answer
// may take tens of milliseconds, during which no thread can allocate. So the resident size is used from then
// on, unless the model is near its limit.
void HeapWatch::estimate_from_now_if_large() {
  constexpr std::ptrdiff_t large = 4 << 20;
  if (booked_ < large || std::cmp_greater(booked_, memory_.limit() / parts_for_estimates)) return;
  asks_allocator_ = false;
  first_resident_ = last_ = static_cast<std::ptrdiff_t>(resident_memory() - memory_.used()) + booked_;
}

void HeapWatch::ask_allocator() {
  const std::ptrdiff_t in_use = heap_in_use();
  if (in_use > 0) return book(std::max<std::ptrdiff_t>(0, in_use - memory_.engine_heap()));
  memory_.add_for_model(-std::exchange(booked_, 0));  // Another allocator has replaced the C library's.
}

// The host may also allocate between injections. So the growth during one interval of injections counts only as
// far as the previous or the next interval shows similar growth. That excludes the host's one-off allocations.
// Returns the growth to count now.
std::ptrdiff_t HeapWatch::confirm(std::ptrdiff_t growth) {
  const auto backed_by = [](const Interval& other, const Interval& interval) {
    constexpr double fluctuation = 2;
    return std::min(interval.growth, fluctuation * other.growth / other.injections * interval.injections);
  };
  Interval present{static_cast<double>(injections_), static_cast<double>(growth)};
  present.booked = backed_by(*last_interval_, present);
  const Interval last = *std::exchange(last_interval_, present);
  return static_cast<std::ptrdiff_t>(present.booked + std::max(0.0, backed_by(present, last) - last.booked));
}

void HeapWatch::book(std::ptrdiff_t others) {
  std::ptrdiff_t growth = std::max(-booked_, others - last_);
  if (!std::exchange(is_watching_, true)) {
    if (last_ > 0) unwatched_ += growth;
    growth = std::min(growth, std::max<std::ptrdiff_t>(0, grown_in_calls_));
  } else if (last_interval_ && growth >= 0) {
    growth = confirm(growth);
  }
  memory_.add_for_model(growth);
  booked_ += growth;
  last_ = others;
}

}  // namespace weft::detail
