// Holds a simulation to its memory limit: while its LPs are made, while events are injected, and while it runs.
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

  /// What the heap grows by counts as the model's only between these two.
  void begin_call() { heap_ ? heap_->begin_call() : void(); }
  void end_call() { heap_ ? heap_->end_call() : void(); }
  /// Brings the meter up to date with the model's containers.
  void look_at_heap() { heap_ ? heap_->look() : void(); }

  /// Now and then during `init` or loading, from `worker`'s thread or while that is idle: whether the limit has
  /// been reached.
  bool is_full(Worker& worker);
  /// The same during loading, where nothing can be freed. Throws `MemoryError` if it has.
  void check_loading(Worker& worker, Time now);
  /// With the workers idle at `now`: if the limit has been reached, frees what it can, even records that wait
  /// for a callback to be set. Throws `MemoryError` if that is not enough.
  void make_room(Time now);
  /// Before an event is injected for `worker`. `event_owns_heap`: it may bring containers along.
  void check_injection(Worker& worker, Time now, bool event_owns_heap, std::size_t known_bytes = 0);

  /// While the workers run. Returns how soon to call it again.
  Nanoseconds watch();
  /// After an alarm, with the workers stopped at `time`: frees all that is held for speed, and allows less
  /// speculation if that was the cause, or the least if the last launch `was_stuck`. Returns a `MemoryError` if
  /// that is not enough. An interrupt may leave all this to the next run.
  std::exception_ptr relieve(Time time, bool was_stuck);

 private:
  void release_memory(const std::function<bool()>& goes_on);
  [[nodiscard]] std::exception_ptr error(Time time) const;

  MemoryMeter& meter_;
  WorkerPool& pool_;
  std::size_t lp_bytes_;
  OutputQueue* records_;
  std::optional<HeapWatch> heap_;
};

}  // namespace weft::detail
