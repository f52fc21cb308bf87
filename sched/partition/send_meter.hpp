// Enforces the memory limit on the events that handlers send, and on the records that they emit.
//
// A worker updates the memory meter after each batch. That is too late if one handler sends millions of events.
// So sends are charged to the meter while the handler runs, one fixed increment at a time, and a batch ends
// after one increment. The memory of containers in events and records is found by measuring the heap while the
// handler runs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include "../../gvt/stamp.hpp"
#include "memory_meter.hpp"

namespace weft::detail {

/// Thrown through a handler that has sent more than the memory limit has room for.
struct TooManySends : std::bad_alloc {
  explicit TooManySends(std::size_t bytes) : limit(bytes) {}

  std::size_t limit;
};

class SendMeter {
 public:
  /// The longest time between two measurements of the heap. A core fills at most a few megabytes in that time.
  static constexpr Nanoseconds heap_period = 500'000;

  /// `metered` is the footprint that the worker has reported to `memory`. An increment is about `slack` bytes.
  SendMeter(MemoryMeter& memory, Footprint& metered, std::size_t slack, const Footprint& per_message);

  /// In messages.
  [[nodiscard]] std::uint64_t increment() const { return increment_; }
  [[nodiscard]] std::size_t increment_bytes() const { return increment_bytes_; }

  // Each charges one more increment. The worker's next update of the meter corrects the estimate.
  void book_sends();
  void book_records();

  enum class Heap : std::uint8_t { measured_recently, steady, grown };
  /// Measures the model's containers, unless that was done recently. The result is `grown` if they hold at
  /// least an increment more than at the last such result.
  Heap measure_heap();

  /// Whether a handler that goes on sending must be stopped.
  [[nodiscard]] bool is_exhausted() const;
  [[noreturn]] void refuse() const;

 private:
  void book(std::size_t pages, std::size_t heap);

  MemoryMeter& memory_;
  Footprint& metered_;
  Footprint per_message_;
  std::size_t increment_bytes_;
  std::uint64_t increment_;
  Nanoseconds next_measurement_ = 0;
  std::size_t heap_mark_ = 0;
};

}  // namespace weft::detail
