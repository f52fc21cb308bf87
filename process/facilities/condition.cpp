#include "condition.hpp"

namespace weft::detail::processes {

void ConditionFacility::notify() {
  if (queue_.empty()) return;
  if (notified_.empty()) scheduler()->check_later(*this);
  queue_.list(notified_);
  checked_ = 0;
}

bool ConditionFacility::wake_next() {
  while (checked_ < notified_.size()) {
    const RequestId id = notified_[checked_++];
    if (!queue_.contains(id)) continue;
    ConditionWait& wait = queue_.at(slot_of_request(id));
    try {
      if (!wait.is_true(wait)) continue;
    } catch (...) {
      Scheduler::rethrow_in("the predicate of process " + wait.process->label());
    }
    queue_.satisfy(*scheduler(), wait);
    return true;
  }
  notified_.clear();
  return false;
}

}  // namespace weft::detail::processes
