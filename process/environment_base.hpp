// The part of `Environment` that does not depend on the model: processes, and all that they can wait for.
//
// Each function that returns a wait must be awaited. The wait's result is false if it ended without success,
// because of an interrupt or because its patience ran out. A bad argument throws `std::invalid_argument`.
#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

#include "facilities/condition.hpp"
#include "facilities/level.hpp"
#include "facilities/resource.hpp"
#include "facilities/store.hpp"
#include "scheduler/subprocess.hpp"

namespace weft::detail::processes {

class EnvironmentBase {
 public:
  [[nodiscard]] Time now() const { return scheduler_.now(); }
  [[nodiscard]] LpId self() const { return scheduler_.lp(); }

  /// The process starts at the present time, after the caller has begun to wait or has ended.
  ProcessId spawn(Process process) { return scheduler_.spawn(std::move(process.coroutine_)); }
  /// The process that is running. A sub-process is part of the process that awaits it.
  [[nodiscard]] ProcessId current() const { return scheduler_.running_id(); }
  [[nodiscard]] bool is_alive(ProcessId id) const { return scheduler_.find(id) != nullptr; }

  /// Ends the present wait of that process. If it is about to run, this ends its next wait instead.
  void interrupt(ProcessId id) { scheduler_.interrupt(id); }
  /// Whether an interrupt or a preemption ended the caller's latest wait.
  [[nodiscard]] bool interrupted() const { return scheduler_.outcome() == WaitOutcome::interrupted; }
  /// Ends that process and destroys its variables. One that kills itself runs until it would suspend.
  void kill(ProcessId id) { scheduler_.kill(id); }

  /// Lets time pass. An infinite delay waits for an interrupt.
  Hold hold(Time delay) { return Hold(delay); }
  /// Waits until that process has ended.
  Join join(ProcessId id, const WaitOptions& options = {}) { return {id, options}; }

  /// The result is a `Claim`.
  Acquire acquire(Resource& resource, const AcquireOptions& options) {
    return {scheduler_, *resource.facility_, options};
  }
  // Here and for stores, a default argument would cost time, and room in the caller's frame.
  Acquire acquire(Resource& resource) { return acquire(resource, {}); }
  /// Makes the caller the process that is interrupted if `claim`, which another one acquired, is preempted.
  void adopt(const Claim& claim) const {
    claim.wait_.process = scheduler_.running();
    claim.wait_.holder_number = current().number();
  }

  /// If the wait fails, the item is destroyed.
  template <class Item>
  auto put(Store<Item>& store, std::type_identity_t<Item> item, const WaitOptions& options) {
    return StoreTransfer<Item, Transfer::put>(scheduler_, *store.facility_, options, std::move(item));
  }
  template <class Item>
  auto put(Store<Item>& store, std::type_identity_t<Item> item) {
    return put(store, std::move(item), {});
  }
  /// The result is a `std::optional` of the oldest item.
  template <class Item>
  auto get(Store<Item>& store, const WaitOptions& options) {
    return StoreTransfer<Item, Transfer::get>(scheduler_, *store.facility_, options);
  }
  template <class Item>
  auto get(Store<Item>& store) {
    return get(store, {});
  }

  /// These two wait until the whole amount can be transferred at once.
  LevelTransfer put(Level& level, double amount, const WaitOptions& options = {}) {
    return {scheduler_, *level.facility_, Transfer::put, amount, options};
  }
  LevelTransfer get(Level& level, double amount, const WaitOptions& options = {}) {
    return {scheduler_, *level.facility_, Transfer::get, amount, options};
  }

  /// Waits until `predicate()` is true. It is evaluated at once, and then after each notification.
  template <std::predicate Predicate>
  Until<Predicate> wait(Condition& condition, Predicate predicate, const WaitOptions& options = {}) {
    return {scheduler_, *condition.facility_, std::move(predicate), options};
  }
  /// Waits for the next notification.
  Until<AnyNotification> wait(Condition& condition, const WaitOptions& options = {}) {
    return wait(condition, AnyNotification(), options);
  }
  /// Notifies all the processes that are waiting for `condition` now.
  void notify(Condition& condition) {
    condition.facility_->use_in(scheduler_);
    condition.facility_->notify();
  }

  /// Waits until one of the waits succeeds, and withdraws the others. The result is a tuple of their results,
  /// of which at most one is true.
  template <SingleAwaiter First, SingleAwaiter... Others>
  FirstOf<First, Others...> first_of(First first, Others... others) {
    return FirstOf<First, Others...>(std::move(first), std::move(others)...);
  }

  /// Restarts the statistics of all resources, stores, levels and conditions of this LP.
  void reset_statistics() { scheduler_.reset_statistics(now()); }

 protected:
  Scheduler scheduler_;
};

}  // namespace weft::detail::processes
