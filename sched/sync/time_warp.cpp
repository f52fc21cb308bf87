#include "time_warp.hpp"

#include "gvt_protocol.hpp"

namespace weft::detail {
namespace {

class TimeWarpProtocol final : public GvtProtocol {
 public:
  TimeWarpProtocol(Worker& worker, GvtAlgorithm& algorithm, ThrottlePolicy& throttle)
      : GvtProtocol(worker, algorithm),
        speculation_(*worker.partition().speculation()),
        throttle_(throttle),
        clock_(worker.launch().start().time) {}

  Permit permit(const Stamp& next) override {
    Permit permit = throttled_permit(next);
    permit.most = std::min(permit.most, requested_step().most_events);
    const Time meeting = worker().launch().meeting_time(speculation_.latest());
    if (meeting == never) return permit;
    if (gvt().time >= meeting) worker().launch().finish(StopCause::retuning);
    permit.bound = earlier(permit.bound, start_of(meeting));
    if (next.time >= meeting) waits_for_gvt_ = true;
    return permit;
  }

  // The outbox may hold back a message whose time lies beyond the result, because it will not be a straggler
  // after one more step. That is estimated from the furthest ahead of a few peers, and an idle peer counts as
  // infinitely far ahead. Nothing is held back if events are slow, since a parcel then costs relatively little
  // and may give its receiver work. Nor is anything held back with two workers, since the whole batch goes into
  // one parcel anyway.
  Time horizon(Time clock) override {
    if (worker().launch().workers() <= 2 || worker().has_slow_events() || clock == never) return never;
    if (const Time advance = clock - std::exchange(clock_, clock); advance > 0)
      stride_ += (advance - stride_) / 8;
    return std::max(clock, furthest_) + stride_;
  }

  void synchronise(Turn turn) override {
    turn.room = room_;
    turn.urgent =
        turn.urgent || waits_for_gvt_ || speculation_.waits_for_gvt() || 2 * speculation_.uncommitted() > room_;
    GvtProtocol::synchronise(turn);
    skip_inbox(requested_step().skips_inbox);
  }

 private:
  Permit throttled_permit(const Stamp& next) {
    // Events with the same time are ordered by sender, so all of one worker's may have to wait for all of
    // another's before they commit. So a deeper history is allowed for them. No event can be added to GVT's own
    // microstep, so the history is bounded by the number of such events. But an interrupt has to roll them
    // back, which takes about a quarter of a second for `most_tied` events.
    constexpr std::uint64_t most_tied = 1U << 21;
    const std::uint64_t share_of_tied = most_tied / std::max(1U, worker().launch().workers() - 1);
    const bool ties_with_gvt =
        next.time == gvt().time && next_microstep(next.tiebreak) == next_microstep(gvt().tiebreak);
    const std::uint64_t depth = worker().memory().history_depth();
    const std::uint64_t tied_depth = std::max(depth, std::min(depth * depth, share_of_tied));
    room_ = speculation_.limit_history(worker().memory_budget(), ties_with_gvt ? tied_depth : depth);
    speculation_.limit_copies(2 * worker().memory_budget(), worker().memory().model_heap());
    const bool is_at_gvt = !before(gvt(), next);
    waits_for_gvt_ = room_ == 1;
    // The worker's GVT and `slowest_` were both read before the inbox was drained, if it was.
    speculation_.trust(slowest_, worker().gvt(),
                       !skips_inbox() && before(worker().gvt(), worker().port().least_undelivered()));
    if (room_ == 1) return {end_of_time, is_at_gvt ? 1U : 0U};  // No memory is left for speculating.

    const Time slowest = slowest_ =
        worker().launch().clocks().slowest_but(worker().id(), worker().port().bus());
    if (worker().launch().workers() > 2)
      furthest_ = worker().launch().clocks().furthest_near(worker().id(), worker().port().bus());
    const std::uint64_t lead = next.time > slowest ? speculation_.uncommitted_after(slowest) : 0;
    const Allowance allowance = throttle_.allow({worker().id(), gvt().time, next.time, slowest, lead,
                                                 worker().stats().counters, speculation_.latest()});
    const Permit permit{start_of(allowance.horizon), allowance.events};
    waits_for_gvt_ = allowance.horizon != never && !before(next, permit.bound);
    if (is_at_gvt && (permit.most == 0 || !before(next, permit.bound))) return {end_of_time, 1};
    return permit;
  }

  Speculation& speculation_;
  ThrottlePolicy& throttle_;
  Time clock_;
  Time stride_ = 0;  // The recent average advance of the clock in one step.
  Time slowest_ = 0;
  Time furthest_ = never;  // The latest clock among a few peers, before the batch.
  bool waits_for_gvt_ = false;
  std::uint64_t room_ = MemoryMeter::deepest_history;
};

class TimeWarp final : public Synchronisation {
 public:
  TimeWarp(const GvtSettings& gvt, std::span<const std::unique_ptr<ThrottlePolicy>> throttles)
      : algorithm_(make_gvt(gvt)), throttles_(throttles) {}

  std::unique_ptr<Protocol> join(Worker& worker) override {
    return std::make_unique<TimeWarpProtocol>(worker, *algorithm_, *throttles_[worker.id()]);
  }
  GvtHelper* helper() override { return algorithm_->helper(); }

 private:
  std::unique_ptr<GvtAlgorithm> algorithm_;
  std::span<const std::unique_ptr<ThrottlePolicy>> throttles_;
};

}  // namespace

std::unique_ptr<Synchronisation> make_time_warp(const GvtSettings& gvt,
                                                std::span<const std::unique_ptr<ThrottlePolicy>> throttles) {
  return std::make_unique<TimeWarp>(gvt, throttles);
}

}  // namespace weft::detail
