// Enforces a simulation's memory limit while its LPs are created, while events are injected, and while it runs.
#pragma once

#include <exception>
#include <optional>

#include "../../sched/partition/output_queue.hpp"
#include "../workers/worker_pool.hpp"
#include "heap_watch.hpp"

namespace weft::detail {

class MemoryGuard {
 public:
  /// `lp_bytes` is the size of this process's LPs. If the model `owns_heap`, its containers are counted too.
  /// `records` is null for a model that has none.
  MemoryGuard(WorkerPool& pool, std::size_t lp_bytes, bool owns_heap, OutputQueue* records);

  /// Growth of the heap is attributed to the model only between these two calls.
  void begin_call() { heap_ ? heap_->begin_call() : void(); }
  void end_call() { heap_ ? heap_->end_call() : void(); }
  /// Brings the meter up to date with the model's containers.
  void measure_heap() { heap_ ? heap_->measure() : void(); }

  /// Whether the limit has been reached. Called periodically during `init` or loading, on `worker`'s thread or
  /// while that thread is idle.
  bool is_full(Worker& worker);
  /// The same check during loading, when nothing can be freed. Throws `MemoryError` if the limit has been
  /// reached.
  void check_loading(Worker& worker, Time now);
  /// If the limit has been reached, frees what it can, including records that are waiting for a callback to be
  /// set. Throws `MemoryError` if that is not enough. The workers must be idle at `now`.
  void make_room(Time now);
  /// Before an event is injected for `worker`. `event_owns_heap`: it may bring containers along.
  void check_injection(Worker& worker, Time now, bool event_owns_heap, std::size_t known_bytes = 0);

  /// Checks the limit while the workers run. Returns how soon to call it again.
  Nanoseconds watch();
  /// Responds to a memory alarm, with the workers stopped at `time`. It frees all memory that is kept only for
  /// speed. It reduces speculation if that caused the alarm, and to the minimum if the last launch made no
  /// progress (`was_stuck`). Returns a `MemoryError` if that is not enough. An interrupt may defer this work to
  /// the next run.
  std::exception_ptr reclaim(Time time, bool was_stuck);

 private:
  void release_memory(const std::function<bool()>& should_continue);
  [[nodiscard]] std::exception_ptr error(Time time) const;

  MemoryMeter& meter_;
  WorkerPool& pool_;
  std::size_t lp_bytes_;
  OutputQueue* records_;
  std::optional<HeapWatch> heap_;
};

}  // namespace weft::detail
