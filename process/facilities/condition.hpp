// A queue of processes that wait until they are notified and a predicate of theirs is true.
//
// A predicate is evaluated only when no process is ready, and its process then runs before any other. So the
// predicate is still true when the wait returns.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "../scheduler/awaiters.hpp"
#include "wait_queue.hpp"

namespace weft {
namespace detail::processes {

class EnvironmentBase;

struct ConditionWait : Wait {
  bool (*is_true)(ConditionWait&) = nullptr;
};

class ConditionFacility final : public Facility {
 public:
  using Facility::Facility;
  ~ConditionFacility() override { queue_.interrupt_all(scheduler()); }

  [[nodiscard]] WaitQueue<ConditionWait>& queue() { return queue_; }
  void notify();

  void withdraw(Wait& wait) override { queue_.abandon(scheduler()->now(), wait.slot); }
  [[nodiscard]] std::string describe(const Wait& /*wait*/) const override { return label("condition"); }
  bool wake_next() override;
  void reset_statistics(Time now) override { queue_.reset_statistics(now); }

 private:
  WaitQueue<ConditionWait> queue_;
  std::vector<RequestId> notified_;  // The waits at the latest notification. Empty once all have been checked.
  std::size_t checked_ = 0;
};

/// The predicate of a wait that ends at the next notification.
struct AnyNotification {
  bool operator()() const { return true; }
};

template <class Predicate>
class [[nodiscard("this waits only if you co_await it")]] Until : public Awaiter<Until<Predicate>>,
                                                                  private ConditionWait {
 public:
  Until(Scheduler& scheduler, ConditionFacility& condition, Predicate predicate, const WaitOptions& options)
      : Awaiter<Until>(checked_patience(options.patience)),
        priority_(checked_priority(options.priority)),
        predicate_(std::move(predicate)) {
    condition.use_in(scheduler);
    target = &condition;
    is_true = [](ConditionWait& wait) { return static_cast<bool>(static_cast<Until&>(wait).predicate_()); };
  }

  bool try_now() {
    if (std::is_same_v<Predicate, AnyNotification> || !predicate_()) return false;
    facility().queue().count_immediate();
    state = State::satisfied;
    return true;
  }
  Wait* enqueue() {
    facility().queue().push(this->scheduler(), *this, *target, priority_);
    return this;
  }
  [[nodiscard]] bool result(bool /*has_reached_limit*/) const { return is_satisfied(); }

 private:
  [[nodiscard]] ConditionFacility& facility() const { return static_cast<ConditionFacility&>(*target); }

  double priority_;
  Predicate predicate_;
};

}  // namespace detail::processes

class Condition {
 public:
  Condition() : Condition("") {}
  /// The name is for `waiting_processes`.
  explicit Condition(std::string name)
      : facility_(std::make_unique<detail::processes::ConditionFacility>(std::move(name))) {}

  [[nodiscard]] std::size_t queue_length() const { return facility_->queue().size(); }
  [[nodiscard]] QueueStatistics statistics() const { return facility_->queue().statistics(); }

 private:
  friend class detail::processes::EnvironmentBase;

  detail::processes::FacilityPointer<detail::processes::ConditionFacility> facility_;
};

}  // namespace weft
