#include "send_meter.hpp"

#include <algorithm>

#include "../transport/port.hpp"

namespace weft::detail {
namespace {

// Smaller increments would cut the batches of ordinary models short, and larger ones would gain nothing.
constexpr std::size_t smallest_increment = std::size_t{64} << 10;
constexpr std::size_t largest_increment = std::size_t{8} << 20;

}  // namespace

SendMeter::SendMeter(MemoryMeter& memory, Footprint& metered, std::size_t slack, const Footprint& per_message)
    : memory_(memory),
      metered_(metered),
      per_message_(per_message),
      increment_bytes_(std::clamp(slack, smallest_increment, largest_increment)),
      increment_(std::max<std::size_t>(1, increment_bytes_ / (per_message.pages + per_message.heap))) {}

void SendMeter::book_sends() { book(increment_ * per_message_.pages, increment_ * per_message_.heap); }

// Half is for the sorted copy, which has not been allocated yet.
void SendMeter::book_records() { book(increment_bytes_ / 2, increment_bytes_ / 2); }

void SendMeter::book(std::size_t pages, std::size_t heap) {
  memory_.update(metered_, {metered_.pages + pages, metered_.heap + heap});
}

SendMeter::Heap SendMeter::measure_heap() {
  const Nanoseconds now = wall_clock();
  if (now < next_measurement_) return Heap::measured_recently;
  next_measurement_ = now + heap_period;
  memory_.measure_heap();
  const std::size_t bytes = memory_.model_heap().bytes;
  const bool has_grown = bytes >= heap_mark_ + increment_bytes_;
  if (has_grown || bytes < heap_mark_) heap_mark_ = bytes;
  return has_grown ? Heap::grown : Heap::steady;
}

// Stopping a handler fails the simulation permanently, and part of the memory in use may be speculation that
// could still be undone. So the limit may be exceeded by a twelfth. That is a third of the quarter by which the
// resident size may exceed it. The rest is for huge pages, and for the ring of sends while it doubles.
bool SendMeter::is_exhausted() const {
  return memory_.used() - std::min(memory_.used(), memory_.limit()) > memory_.limit() / 12;
}

void SendMeter::refuse() const { throw TooManySends(memory_.limit()); }

}  // namespace weft::detail
