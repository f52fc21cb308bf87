// A worker's interface to its platform: its clock, its transport, and its access to shared memory.
#pragma once

#include <chrono>
#include <optional>

#include "parcel.hpp"

namespace weft::detail {

class Clock {
 public:
  virtual ~Clock() = default;
  virtual Nanoseconds now() = 0;
  /// For timing operations on a model's own types, for which a virtual machine has no cost.
  virtual Nanoseconds stopwatch() { return now(); }
  /// Whether `weigh_event` is to be called after each handler, with the real time that the handler took.
  [[nodiscard]] virtual bool weighs_events() const { return false; }
  virtual void weigh_event(LpId /*lp*/, Nanoseconds /*handler*/) {}
};

inline Nanoseconds wall_clock() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

class Port : public Clock {
 public:
  [[nodiscard]] Bus bus() const { return bus_; }
  /// Parcels from one worker to another arrive in order, unless the platform was told that they need not.
  virtual void send(WorkerId to, ParcelPtr parcel) = 0;
  /// A hint that a parcel is about to be sent to that worker.
  virtual void expect_send(WorkerId /*to*/) {}
  /// The next parcel that has arrived, or null.
  virtual ParcelPtr receive() = 0;
  /// Call it after `receive` has returned null. Returns a lower bound on the events that were sent to this
  /// worker earlier and are still in transit. Without shared memory, no useful bound is known.
  virtual Stamp least_undelivered() { return end_of_time; }
  /// Whether so much is waiting to be sent that the worker should not produce more.
  virtual bool is_congested() { return false; }
  /// The true GVT, on a platform that knows it.
  virtual std::optional<Time> true_gvt() { return std::nullopt; }

 protected:
  explicit Port(Bus bus = {}) : bus_(bus) {}

 private:
  Bus bus_;
};

}  // namespace weft::detail
