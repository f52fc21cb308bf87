// Counts the memory that a model's own values hold, such as the elements of a vector in its state.
//
// The engine cannot see into those values, so it watches the allocator instead: what the heap grows by while
// the simulation runs, beyond the engine's own objects, is taken to be the model's. The allocator walks its
// free lists to answer, which in a large host takes many milliseconds. There the resident size stands in for it
// until the process has grown by enough to matter, and for good where the C library has no `mallinfo2`.
#pragma once

#include <cstddef>
#include <mutex>
#include <optional>

#include "../../gvt/stamp.hpp"
#include "../../sched/partition/memory_meter.hpp"

namespace weft::detail {

/// The workers may call `look_if_due` at any time during a call of the host. The rest is for while they are
/// idle.
class HeapWatch {
 public:
  /// How often to call `look_if_due`. A core fills only a few megabytes in that time.
  static constexpr Nanoseconds period = 1'000'000;

  explicit HeapWatch(MemoryMeter& memory) : memory_(memory) {}

  void begin_call();
  /// Books the growth since the last look.
  void look();
  /// The same, if the last look is long enough ago for what looking costs, or the process has grown much since.
  void look_if_due();
  /// Growth until the next call is the rest of the program's doing; what is freed is credited.
  void end_call();
  /// Between calls, before an event is injected. Books the `known_bytes` of its containers, and any other
  /// growth that keeps pace with the injections.
  void note_injection(std::size_t known_bytes);

 private:
  // The injections between two looks, and the bytes that the heap grew by meanwhile.
  struct Stretch {
    double injections = 1;
    double growth = 0;
    double booked = 0;
  };

  bool is_due();
  void sample();
  void estimate();
  void ask_allocator();
  void measure_call();
  std::ptrdiff_t confirm(std::ptrdiff_t growth);
  void book(std::ptrdiff_t others);

  MemoryMeter& memory_;
  std::mutex mutex_;
  bool asks_allocator_ = false;
  std::optional<std::ptrdiff_t> first_resident_;
  bool is_watching_ = false;  // The host has not had control since the last look.
  std::ptrdiff_t last_ = 0;   // What was not the engine's, at the last look.
  std::ptrdiff_t booked_ = 0;
  Nanoseconds due_ = 0;
  Nanoseconds last_cost_ = 0;

  // While looks are far apart.
  Nanoseconds next_glance_ = 0;
  std::optional<std::size_t> glanced_resident_;  // The first since the last look.

  // For calls that are shorter than the time between two looks.
  std::ptrdiff_t unwatched_ = 0;  // All growth between looks in different calls.
  std::optional<std::size_t>
      call_resident_;                  // The resident size at the start of this call, or at its last look.
  std::ptrdiff_t grown_in_calls_ = 0;  // The resident size, since the last look.

  // Between runs.
  std::size_t injections_ = 0;           // Since the last look.
  std::optional<Stretch> last_stretch_;  // Empty during a run.
};

}  // namespace weft::detail
