#include "within_lookahead.hpp"

#include <algorithm>

#include "gvt_protocol.hpp"
#include "lead_limit.hpp"
#include "shared_halt.hpp"

namespace weft::detail {
namespace {

// The part of the lookahead that a worker adds to its safe bound. It is at most the simulated time that the
// worker has recently covered in a few milliseconds. So the worker can quickly catch up with any other when the
// run has to end.
class Stride {
 public:
  Stride(Time lookahead, bool stays_close, Time start, Nanoseconds now)
      : lookahead_(lookahead), stays_close_(stays_close), mark_(start), marked_(now) {}

  Time at(Time floor, Nanoseconds now) {
    constexpr Nanoseconds period = 10'000'000;
    if (floor == never || !stays_close_) return lookahead_;
    if (now - marked_ > period) {
      length_ /= 2;
      mark_ = floor;
      marked_ = now;
    }
    return length_ = std::min(lookahead_, std::max(length_, floor - mark_));
  }

 private:
  Time lookahead_;
  bool stays_close_;
  Time length_ = 0;
  Time mark_;
  Nanoseconds marked_;
};

class WithinLookaheadProtocol final : public GvtProtocol {
 public:
  WithinLookaheadProtocol(Worker& worker, GvtAlgorithm& algorithm, SharedHalt& halt, Time lookahead,
                          bool stays_close)
      : GvtProtocol(worker, algorithm),
        halt_(halt),
        lead_(worker),
        lookahead_(lookahead),
        stride_(lookahead, stays_close, gvt().time, worker.port().now()),
        offered_(end_of_microstep(gvt())),
        promise_(gvt().time) {
    halt_.publish(worker.stats().halts.bound());
  }

  // A batch covers at most half a stride. With more, two workers could end up running alternately instead of in
  // parallel.
  Permit permit(const Stamp& next) override {
    safe_ = earlier(earlier(offered_, halt_.bound()), worker().port().least_undelivered());
    return {earlier(safe_, worker().launch().grid().reach(next, length_ / 2)), lead_.allow(next.time)};
  }

  Time horizon(Time clock) override { return worker().launch().grid().sum(clock, lookahead_); }

  void synchronise(Turn turn) override {
    halt_.publish(worker().stats().halts.bound());
    const Stamp next = worker().local_minimum();
    const Time floor = std::max(std::min(next.time, safe_.time), gvt().time);
    length_ = stride_.at(floor, turn.now);
    ClockTree& promises = worker().launch().promises();
    const Bus bus = worker().port().bus();
    const Time promise = worker().launch().grid().sum(floor, length_);
    if (promise > promise_) promises.publish(worker().id(), promise_ = promise, bus);

    const bool is_in_a_gap = turn.events == 0 && next.time > floor + 4 * length_;
    turn.urgent = turn.urgent || is_in_a_gap || promise == floor;
    GvtProtocol::synchronise(turn);
    // The bounds are read before the inbox is drained, and used afterwards. No event can be added to GVT's own
    // microstep.
    offered_ = later(start_of(promises.slowest_but(worker().id(), bus)), end_of_microstep(gvt()));
  }

 private:
  SharedHalt::View halt_;
  LeadLimit lead_;
  Time lookahead_;
  Stride stride_;
  Time length_ = 0;
  Stamp offered_;
  Stamp safe_;  // As of the last permit.
  Time promise_;
};

class WithinLookahead final : public Synchronisation {
 public:
  WithinLookahead(Time lookahead, bool stays_close, const GvtSettings& gvt)
      : algorithm_(make_gvt(gvt)), lookahead_(lookahead), stays_close_(stays_close) {}

  std::unique_ptr<Protocol> join(Worker& worker) override {
    return std::make_unique<WithinLookaheadProtocol>(worker, *algorithm_, halt_, lookahead_, stays_close_);
  }
  GvtHelper* helper() override { return algorithm_->helper(); }

 private:
  SharedHalt halt_;
  std::unique_ptr<GvtAlgorithm> algorithm_;
  Time lookahead_;
  bool stays_close_;
};

}  // namespace

std::unique_ptr<Synchronisation> make_within_lookahead(Time lookahead, bool stays_close,
                                                       const GvtSettings& gvt) {
  return std::make_unique<WithinLookahead>(lookahead, stays_close, gvt);
}

}  // namespace weft::detail
