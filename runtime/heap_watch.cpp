#include "heap_watch.hpp"

#include <malloc.h>

#include <algorithm>
#include <utility>

#include "../affinity/memory.hpp"
#include "../sched/transport/port.hpp"

namespace weft::detail {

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
  asks_allocator_ = *first_resident_ < small_host ||
                    others - *first_resident_ > static_cast<std::ptrdiff_t>(memory_.limit() / 64);
  if (!asks_allocator_) return;
  is_watching_ = false;
  last_ = 0;
}

void HeapWatch::ask_allocator(std::ptrdiff_t engine_bytes) {
  const struct mallinfo2 heap = mallinfo2();
  const auto in_use = static_cast<std::ptrdiff_t>(heap.uordblks + heap.hblkhd);
  if (in_use > 0) return book(std::max<std::ptrdiff_t>(0, in_use - engine_bytes));
  memory_.add(-std::exchange(booked_, 0));  // Another allocator has replaced the C library's.
}

void HeapWatch::book(std::ptrdiff_t others) {
  std::ptrdiff_t growth = std::max(-booked_, others - last_);
  if (!std::exchange(is_watching_, true)) growth = std::min<std::ptrdiff_t>(0, growth);
  memory_.add(growth);
  booked_ += growth;
  last_ = others;
}

}  // namespace weft::detail
