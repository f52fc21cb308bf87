// What the calling thread does while the workers run: delivers records, reports progress, watches the heap.
#pragma once

#include <exception>
#include <functional>

#include "weft/runtime/heap_watch.hpp"
#include "weft/runtime/team.hpp"

namespace weft::detail {

class Supervisor {
 public:
  Supervisor(const Team& team, MemoryMeter& memory, bool watches_heap,
             std::function<void(const Stamp&)> deliver_records);

  void on_progress(std::function<void(const Progress&)> callback, double interval_seconds);

  /// Brackets the time that counts as the simulation's.
  void clock_in(Time end, bool wants_records);
  void clock_out();
  [[nodiscard]] double wall_seconds() const;

  /// One round of its duties. Returns the time until the next.
  Nanoseconds supervise();

  void deliver_records(const Stamp& bound) const { deliver_records_(bound); }
  /// Brings the memory meter up to date with the model's own containers.
  void look_at_heap();
  [[nodiscard]] std::size_t model_heap() const { return heap_.bytes(); }

 private:
  [[nodiscard]] std::ptrdiff_t engine_heap() const;
  void report_progress();

  const Team& team_;
  MemoryMeter& memory_;
  bool watches_heap_;
  HeapWatch heap_;
  std::function<void(const Stamp&)> deliver_records_;
  bool wants_records_ = false;

  std::function<void(const Progress&)> progress_;
  double interval_ = 0;
  double reported_ = 0;  // In wall seconds.
  Time end_ = 0;

  Nanoseconds earlier_runs_ = 0;
  Nanoseconds clocked_in_ = 0;
};

}  // namespace weft::detail
