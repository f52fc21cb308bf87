// A worker's only contact with the world: its clock, its transport and its way to shared memory.
#pragma once

#include <chrono>
#include <optional>

#include "parcel.hpp"

namespace weft::detail {

class Clock {
 public:
  virtual ~Clock() = default;
  virtual Nanoseconds now() = 0;
  /// For timing what a model's own types do, which a virtual machine has no cost for.
  virtual Nanoseconds stopwatch() { return now(); }
  /// Whether it is to be told of each call of a handler, and of the real time that it took.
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
  /// A hint that one is about to be sent.
  virtual void expect_send(WorkerId /*to*/) {}
  /// The next parcel that has arrived, or null.
  virtual ParcelPtr receive() = 0;
  /// Once `receive` has returned null: the earliest event that was sent here before, and is still on its way.
  /// Without shared memory that could be any.
  virtual Stamp least_undelivered() { return end_of_time; }
  /// Whether so much is waiting to be sent that the worker should add nothing to it.
  virtual bool is_congested() { return false; }
  /// The true GVT, on a platform that knows it.
  virtual std::optional<Time> true_gvt() { return std::nullopt; }

 protected:
  explicit Port(Bus bus = {}) : bus_(bus) {}

 private:
  Bus bus_;
};

}  // namespace weft::detail
