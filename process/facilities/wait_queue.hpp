// A `RequestQueue` whose requests are the waits of processes.
#pragma once

#include <cmath>
#include <vector>

#include "../queueing/request_queue.hpp"
#include "../scheduler/scheduler.hpp"

namespace weft::detail::processes {

inline double checked_priority(double priority) {
  if (std::isnan(priority)) reject_number("a priority must be a number", priority);
  return priority;
}

template <class Kind>
class WaitQueue : public RequestQueue {
 public:
  [[nodiscard]] Kind& at(RequestSlot slot) const { return *waits_[slot]; }
  [[nodiscard]] Kind& front() const { return at(first()); }

  void push(Scheduler& scheduler, Kind& wait, Waitable& target, double priority) {
    wait.slot = next_slot();
    if (wait.slot == waits_.size()) waits_.emplace_back();
    add(scheduler.now(), priority);
    waits_[wait.slot] = &wait;
    scheduler.enqueue(wait, target);
  }

  void satisfy(Scheduler& scheduler, Kind& wait) {
    serve(scheduler.now(), wait.slot);
    free_slot(wait.slot);
    scheduler.satisfy(wait);
  }

  /// For the destructor of the queue's owner. `scheduler` may be null if the queue is empty.
  void interrupt_all(Scheduler* scheduler) {
    while (!empty()) scheduler->end_wait(*front().process, WaitOutcome::interrupted);
  }

 private:
  std::vector<Kind*> waits_;  // For each slot.
};

}  // namespace weft::detail::processes
