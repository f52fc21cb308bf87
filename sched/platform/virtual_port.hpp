// One worker's clock and mailbox on a virtual machine.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "virtual_platform.hpp"
#include "virtual_schedule.hpp"

namespace weft::detail {

class VirtualPort;

struct VirtualNetwork {
  VirtualSettings settings;
  VirtualSchedule schedule;
  std::deque<VirtualPort> ports;
  std::vector<Stamp> least;  ///< For each worker: the earliest thing that it holds or that is on its way to it.
  bool is_running = false;   ///< Between runs nothing is delayed, and nothing takes time.

  [[nodiscard]] Stamp true_gvt() const;
};

class VirtualPort final : public Port {
 public:
  VirtualPort(VirtualNetwork& network, WorkerId id);

  /// Starts a run at `time`.
  void attach(Worker& worker, double time);
  /// Lets the worker take a step, and moves the clock to when it can take the next.
  void step();
  [[nodiscard]] double time() const { return time_; }

  Nanoseconds now() override;
  Nanoseconds stopwatch() override { return stopwatch_ += network_.schedule.tick(); }
  void send(WorkerId to, ParcelPtr parcel) override;
  ParcelPtr receive() override;
  Stamp least_undelivered() override;
  std::optional<Time> true_gvt() override;

 private:
  void spend(double cost) { time_ += network_.is_running ? cost * slowness_ : 0; }
  void pay_for_work();
  void update_least();

  VirtualNetwork& network_;
  const Costs& costs_;
  WorkerId id_;
  double slowness_;
  Worker* worker_ = nullptr;
  Counters paid_;
  double time_ = 0;
  double idle_since_ = 0;
  Nanoseconds stopwatch_ = 0;
  std::multimap<double, ParcelPtr> mailbox_;  // By time of arrival.
  std::vector<double> last_arrival_;          // By destination.
};

}  // namespace weft::detail
