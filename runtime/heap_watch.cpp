#include "heap_watch.hpp"

#include <malloc.h>

#include <algorithm>
#include <utility>

#include "../affinity/memory.hpp"
#include "../sched/transport/port.hpp"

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
// Under another allocator, the C library's own is set up by the first look, and two at once would crash.
[[maybe_unused]] const std::ptrdiff_t first_look = heap_in_use();
#endif

}  // namespace

// Looking is kept to a hundredth of the time.
void HeapWatch::look(std::ptrdiff_t engine_bytes, Nanoseconds now) {
  const Nanoseconds start = wall_clock();
  if (!asks_allocator_) estimate();
  if (asks_allocator_) ask_allocator(engine_bytes);
  due_ = now + 100 * (wall_clock() - start);
}

// The last look may have booked speculation that has since been undone.
void HeapWatch::look_away(std::ptrdiff_t engine_bytes, Nanoseconds now) {
  if (is_watching_ && asks_allocator_ && booked_ > 0) look(engine_bytes, now);
  is_watching_ = false;
}

void HeapWatch::estimate() {
  constexpr std::ptrdiff_t small_host = 32 << 20;
  const auto resident = static_cast<std::ptrdiff_t>(resident_memory());
  // At the first look the engine's memory has been counted, but not yet touched.
  const std::ptrdiff_t others =
      first_resident_ ? resident - static_cast<std::ptrdiff_t>(memory_.used()) + booked_ : resident;
  if (!first_resident_) first_resident_ = resident;
  book(others);
  if (!allocator_can_tell) return;
  // What the host has freed stays resident. If that could hide a model as large as the limit, size tells
  // nothing.
  const auto limit = static_cast<std::ptrdiff_t>(memory_.limit());
  asks_allocator_ =
      *first_resident_ < small_host || *first_resident_ > limit || others - *first_resident_ > limit / 64;
  if (!asks_allocator_) return;
  is_watching_ = false;
  last_ = 0;
}

void HeapWatch::ask_allocator(std::ptrdiff_t engine_bytes) {
  const std::ptrdiff_t in_use = heap_in_use();
  if (in_use > 0) return book(std::max<std::ptrdiff_t>(0, in_use - engine_bytes));
  memory_.add_for_model(-std::exchange(booked_, 0));  // Another allocator has replaced the C library's.
}

void HeapWatch::book(std::ptrdiff_t others) {
  std::ptrdiff_t growth = std::max(-booked_, others - last_);
  if (!std::exchange(is_watching_, true)) growth = std::min<std::ptrdiff_t>(0, growth);
  memory_.add_for_model(growth);
  booked_ += growth;
  last_ = others;
}

}  // namespace weft::detail
