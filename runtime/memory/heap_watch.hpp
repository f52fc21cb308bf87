// Counts the memory that a model's own values hold, such as the elements of a vector in its state.
//
// The engine cannot inspect those values, so it measures the allocator instead. Any growth of the heap while
// the simulation runs, beyond the engine's own objects, is attributed to the model. To answer, the allocator
// walks its free lists, which takes many milliseconds in a large process. There the resident size is used
// instead, until the process has grown by enough to matter. It is always used if the C library has no
// `mallinfo2`.
#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>

#include "../../gvt/stamp.hpp"
#include "../../sched/partition/memory_meter.hpp"

namespace weft::detail {

/// The workers may call `measure_if_due` at any time during an API call. The other functions may be called only
/// while the workers are idle.
class HeapWatch {
 public:
  /// How often to call `measure_if_due`. A core fills only a few megabytes in that time.
  static constexpr Nanoseconds period = 1'000'000;

  explicit HeapWatch(MemoryMeter& memory) : memory_(memory) {}

  void begin_call();
  /// Measures the heap, and counts its growth since the last measurement as the model's.
  void measure();
  /// Calls `measure` if enough time has passed to justify its cost, or if the process has grown much since the
  /// last one.
  void measure_if_due();
  /// Says that the workers handle events, so all LPs are resident.
  void note_events() { has_begun_events_ = true; }
  /// From now until the next call, growth is attributed to the host. Memory that is freed is still subtracted.
  void end_call();
  /// Between calls, before an event is injected. Books the `known_bytes` of its containers, and any other
  /// growth that keeps pace with the injections.
  void note_injection(std::size_t known_bytes);

 private:
  // The number of injections between two measurements, and the heap's growth in bytes during that interval.
  struct Interval {
    double injections = 1;
    double growth = 0;
    double booked = 0;
  };

  bool is_due();
  void sample();
  void estimate();
  void estimate_from_now_if_large();
  void ask_allocator();
  void measure_call();
  std::ptrdiff_t confirm(std::ptrdiff_t growth);
  void book(std::ptrdiff_t others);

  MemoryMeter& memory_;
  std::mutex mutex_;
  std::atomic<bool> has_begun_events_ = false;
  bool asks_allocator_ = false;
  std::optional<std::ptrdiff_t> first_resident_;
  bool is_watching_ = false;  // The host has not had control since the last measurement.
  std::ptrdiff_t last_ = 0;   // The bytes that were not the engine's, at the last measurement.
  std::ptrdiff_t booked_ = 0;
  Nanoseconds due_ = 0;
  Nanoseconds last_cost_ = 0;

  // Cheap checks of the resident size, made while measurements are far apart.
  Nanoseconds next_resident_check_ = 0;
  std::optional<std::size_t> checked_resident_;  // The first reading since the last measurement.

  // For calls that are shorter than the time between two measurements.
  std::ptrdiff_t unwatched_ = 0;  // The total growth between measurements that were in different calls.
  std::optional<std::size_t> call_resident_;  // At the start of this call, or at its last measurement.
  std::ptrdiff_t grown_in_calls_ = 0;         // The resident size's growth since the last measurement.

  // Between runs.
  std::size_t injections_ = 0;             // Since the last measurement.
  std::optional<Interval> last_interval_;  // Empty during a run.
};

}  // namespace weft::detail
