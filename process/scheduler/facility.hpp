// The common part of resources, stores, levels and conditions.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>

#include "process_record.hpp"

namespace weft::detail::processes {

/// Something at which processes queue. It belongs to the LP that first uses it.
class Facility : public Waitable {
 public:
  explicit Facility(std::string name) : name_(std::move(name)) {}
  Facility(const Facility&) = delete;
  Facility& operator=(const Facility&) = delete;
  /// The destructor of a derived class must already have ended all waits.
  virtual ~Facility();

  /// Call it before each use. Throws `std::invalid_argument` if the facility belongs to another LP.
  void use_in(Scheduler& scheduler) {
    if (scheduler_ != &scheduler) [[unlikely]] {
      attach_to(scheduler);
    }
  }

  /// Satisfies the requests that can now be satisfied.
  virtual void serve() {}
  /// For a condition that has been notified: satisfies one wait, and returns false if there was none.
  virtual bool wake_next() { return false; }
  virtual void reset_statistics(Time now) = 0;

 protected:
  /// Null before the first use, and after the LP has been destroyed.
  [[nodiscard]] Scheduler* scheduler() const { return scheduler_; }
  /// Such as `the store "orders"`, or `a store` if it has no name.
  [[nodiscard]] std::string label(const std::string& kind) const;

 private:
  friend class Scheduler;

  void attach_to(Scheduler& scheduler);

  Scheduler* scheduler_ = nullptr;
  std::size_t index_ = 0;  // In the scheduler's list of facilities.
  std::string name_;
};

[[noreturn]] void reject_moved_facility();

/// Keeps a facility at a fixed address, so that the user's object can be moved while processes wait for it.
template <class Kind>
class FacilityPointer {
 public:
  explicit FacilityPointer(std::unique_ptr<Kind> facility) : facility_(std::move(facility)) {}

  Kind& operator*() const {
    if (facility_ == nullptr) reject_moved_facility();
    return *facility_;
  }
  Kind* operator->() const { return &**this; }

 private:
  std::unique_ptr<Kind> facility_;
};

}  // namespace weft::detail::processes
