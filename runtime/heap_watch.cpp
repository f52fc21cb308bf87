#include "weft/runtime/heap_watch.hpp"

#include <malloc.h>

#include <algorithm>
#include <utility>

#include "weft/sched/platform/port.hpp"

namespace weft::detail {

void HeapWatch::look(std::ptrdiff_t engine_bytes) {
  const struct mallinfo2 heap = mallinfo2();
  const auto in_use = static_cast<std::ptrdiff_t>(heap.uordblks + heap.hblkhd);
  if (in_use == 0) return;  // Another allocator has replaced the C library's.
  const std::ptrdiff_t others = in_use - engine_bytes;
  std::ptrdiff_t growth = std::max(-booked_, others - last_);
  if (!std::exchange(is_watching_, true)) growth = std::min<std::ptrdiff_t>(0, growth);
  memory_.add(growth);
  booked_ += growth;
  last_ = others;
}

// The last glance may have booked speculation that has since been undone.
void HeapWatch::look_away(std::ptrdiff_t engine_bytes) {
  if (is_watching_ && booked_ > 0) look(engine_bytes);
  is_watching_ = false;
}

// The allocator walks its free lists to answer, with its locks held. That is kept to 2% of the time.
void HeapWatch::glance(std::ptrdiff_t engine_bytes, Nanoseconds now) {
  if (now < due_) return;
  look(engine_bytes);
  const Nanoseconds end = wall_clock();
  due_ = end + 50 * (end - now);
}

}  // namespace weft::detail
