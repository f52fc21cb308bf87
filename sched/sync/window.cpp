#include "window.hpp"

#include <utility>

#include "../../gvt/barrier.hpp"
#include "../worker.hpp"
#include "lead_limit.hpp"
#include "shared_halt.hpp"

namespace weft::detail {
namespace {

class WindowProtocol final : public Protocol {
 public:
  WindowProtocol(Worker& worker, MinimumBarrier& barrier, SharedHalt& halt, Time width)
      : worker_(worker),
        barrier_(barrier),
        halt_(halt),
        lead_(worker),
        width_(width),
        gvt_(worker.launch().start()) {
    halt_.publish(worker.stats().halts.bound());
  }

  // All events of earlier windows have been sent by now, but some may not have arrived.
  Permit permit(const Stamp& next) override {
    return {earlier(end_of_window(), worker_.port().least_undelivered()), lead_.allow(next.time)};
  }

  Time horizon(Time clock) override { return worker_.launch().grid().sum(clock, width_); }

  void on_send(WorkerId /*to*/, Label& label) override { least_sent_ = earlier(least_sent_, label.least); }

  void synchronise(Turn turn) override {
    halt_.publish(worker_.stats().halts.bound());
    if (!has_arrived_) arrive_if_done(turn.now);
    if (!has_arrived_) return;
    const std::optional<Stamp> minimum = barrier_.poll(worker_.id(), worker_.tally(), worker_.port().bus());
    if (!minimum) return;
    gvt_ = *minimum;
    has_arrived_ = false;
    if (worker_.id() == 0) worker_.tally().count_round(turn.now - arrived_at_);
  }

  [[nodiscard]] const Stamp& gvt() const override { return gvt_; }

 private:
  Stamp end_of_window() {
    const Launch& launch = worker_.launch();
    return earlier(launch.grid().reach(gvt_, width_), earlier(halt_.bound(), launch.limit()));
  }

  void arrive_if_done(Nanoseconds now) {
    if (before(worker_.local_minimum(), end_of_window())) return;
    const Stamp minimum = worker_.minimum_with_inbox();
    if (before(minimum, end_of_window())) return;
    barrier_.arrive(worker_.id(), earlier(minimum, std::exchange(least_sent_, end_of_time)));
    has_arrived_ = true;
    arrived_at_ = now;
  }

  Worker& worker_;
  MinimumBarrier& barrier_;
  SharedHalt::View halt_;
  LeadLimit lead_;
  Time width_;
  Stamp gvt_;
  Stamp least_sent_ = end_of_time;  // In this window.
  bool has_arrived_ = false;
  Nanoseconds arrived_at_ = 0;
};

class Windows final : public Synchronisation {
 public:
  Windows(const Channels& channels, Barrier barrier)
      : barrier_(make_barrier(barrier, channels.workers())), width_(channels.least_lookahead()) {}

  std::unique_ptr<Protocol> join(Worker& worker) override {
    return std::make_unique<WindowProtocol>(worker, *barrier_, halt_, width_);
  }

 private:
  SharedHalt halt_;
  std::unique_ptr<MinimumBarrier> barrier_;
  Time width_;
};

}  // namespace

std::unique_ptr<Synchronisation> make_windows(const Channels& channels, Barrier barrier) {
  return std::make_unique<Windows>(channels, barrier);
}

}  // namespace weft::detail
