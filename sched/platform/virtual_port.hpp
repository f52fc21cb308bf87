// One worker's clock and mailbox on a virtual machine.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "virtual_memory.hpp"
#include "virtual_platform.hpp"
#include "virtual_schedule.hpp"

namespace weft::detail {

struct VirtualNetwork;

class VirtualPort final : private CacheModel, public Port {
 public:
  VirtualPort(VirtualNetwork& network, WorkerId id);

  /// Starts a launch at `time`.
  void attach(Worker& worker, double time);
  /// Runs the next part of the worker's step, and advances the clock to when the worker can continue.
  void move();
  [[nodiscard]] double time() const { return time_; }

  Nanoseconds now() override;
  [[nodiscard]] bool weighs_events() const override;
  void weigh_event(LpId lp, Nanoseconds handler) override;
  Nanoseconds stopwatch() override;
  void send(WorkerId to, ParcelPtr parcel) override;
  ParcelPtr receive() override;
  Stamp least_undelivered() override;
  std::optional<Time> true_gvt() override;

 private:
  void spend(double cost);
  void touch(const void* address, Touch touch) override;
  bool preempt(const void* address, Touch touch, std::coroutine_handle<> rest) override;
  void end_step(Activity activity);
  void pay_for_work();
  [[nodiscard]] Stamp least_in_mailbox();
  void update_least();

  VirtualNetwork& network_;
  const Costs& costs_;
  WorkerId id_;
  double slowness_;
  VirtualCache cache_;
  Worker* worker_ = nullptr;
  bool is_due_for_turn_ = false;
  std::coroutine_handle<> rest_of_turn_;
  Counters charged_counters_;
  double excess_weight_ = 0;  // The sum of (weight - 1) over the events that are not in `charged_counters_`.
  double time_ = 0;
  double idle_since_ = 0;
  Nanoseconds stopwatch_ = 0;
  std::multimap<double, ParcelPtr> mailbox_;  // By time of arrival.
  std::optional<Stamp> least_in_mailbox_;     // Empty if the mailbox has to be searched for it.
  std::vector<double> last_arrival_;          // By destination.
  double emptied_at_ = 0;                     // When the worker last emptied its list inbox.
  alignas(cache_line) char head_ = 0;  // Stands for the head of the list inbox. Only its address is used.
};

struct VirtualNetwork {
  VirtualSettings settings;
  VirtualSchedule schedule;
  VirtualMemory memory;
  std::deque<VirtualPort> ports;
  /// For each worker, the earliest message that it holds or that is in transit to it.
  std::vector<Stamp> least;
  bool is_running = false;  ///< Between launches nothing is delayed, and nothing takes time.

  [[nodiscard]] Stamp true_gvt() const;
};

}  // namespace weft::detail
