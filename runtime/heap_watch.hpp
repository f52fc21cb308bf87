// Counts the memory that a model's own values hold, such as the elements of a vector in its state.
//
// The engine cannot see into those values, so it watches the allocator instead: what the heap grows by while
// the simulation runs, beyond the engine's own objects, is taken to be the model's.
#pragma once

#include <cstddef>

#include "weft/sched/memory_meter.hpp"

namespace weft::detail {

class HeapWatch {
 public:
  explicit HeapWatch(MemoryMeter& memory) : memory_(memory) {}

  /// Books the growth since the last look, given that the engine's own objects now take `engine_bytes`.
  void look(std::ptrdiff_t engine_bytes);
  /// The same, unless the last look was too recent for what looking costs.
  void glance(std::ptrdiff_t engine_bytes, Nanoseconds now);
  /// A run ends. Growth until the next look is the rest of the program's doing; what is freed is credited.
  void look_away(std::ptrdiff_t engine_bytes);

  [[nodiscard]] std::size_t bytes() const { return static_cast<std::size_t>(booked_); }

 private:
  MemoryMeter& memory_;
  bool is_watching_ = false;
  std::ptrdiff_t last_ = 0;  // The heap less the engine's objects, at the last look.
  std::ptrdiff_t booked_ = 0;
  Nanoseconds due_ = 0;
};

}  // namespace weft::detail
