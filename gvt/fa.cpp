// Fast asynchronous GVT (Xiao, Gomes, Unger and Cleary 1995).
//
// A round starts after a period of wall-clock time. Each worker takes the minimum of its queue, its inbox and
// what it has sent since the round began. It merges that into a shared minimum, in a short critical section.
// The last worker publishes the result. As published, a worker waits for the critical section, and takes its
// minimum inside it. In Weft's own variant, it takes the minimum first, and handles events until the section is
// free.
//
// Invariant: every message is covered by some worker's contribution. A message sent before the round began is
// in the receiver's inbox or pending set when the receiver contributes, or has been handled. A message sent
// later, but before its sender contributes, is in the sender's contribution. Any later message is caused by an
// event that is covered.
#include <atomic>

#include "looping_agent.hpp"
#include "switch_point.hpp"

namespace weft::detail {
namespace {

struct SharedMinimum {
  explicit SharedMinimum(const GvtSettings& gvt_settings) : settings(gvt_settings) {}

  alignas(cache_line) std::atomic<std::uint64_t> started{0};
  std::atomic<std::uint64_t> finished{0};
  // Written before `finished` is increased. Each worker reads it before contributing to the next round, so it
  // is never overwritten during a read.
  Stamp published;

  alignas(cache_line) std::atomic<bool> is_locked{false};  // Guards the next two.
  Stamp minimum = end_of_time;
  WorkerId contributions = 0;

  alignas(cache_line) GvtSettings settings;
};

class FaAgent final : public LoopingAgent {
 public:
  FaAgent(SharedMinimum& shared, const AgentContext& context)
      : LoopingAgent(shared.settings.start), shared_(shared), context_(context) {}

  void on_send(WorkerId /*to*/, Label& label) override { least_sent_ = earlier(least_sent_, label.least); }

 private:
  Rounds rounds() override {
    const Bus bus = context_.bus;
    for (std::uint64_t round = 1;; ++round) {
      for (;; co_await next_turn()) {
        publish_sends();
        if (co_await bus.reading(shared_.started) == round) break;
        if (this_turn().urgent || this_turn().now - began_ >= shared_.settings.period) {
          if ((co_await bus.writing(shared_.started)).exchange(round) < round) ++context_.tally.controls;
          break;
        }
        least_sent_ = end_of_time;  // Those sends preceded the round.
      }
      began_ = this_turn().now;

      Stamp own;
      if (shared_.settings.algorithm == Gvt::fa_published) {
        // A turn must not block, so the worker waits by doing nothing else in its steps.
        request({.most_events = 0, .skips_inbox = true});
        for (;; co_await next_turn()) {
          if (!(co_await bus.writing(shared_.is_locked)).exchange(true)) break;
        }
        request({});
        own = own_minimum(co_await bus.writing(context_.host));
        co_await bus.reading(switch_point);
      } else {
        for (;; co_await next_turn()) {
          own = own_minimum(co_await bus.writing(context_.host));
          if (!(co_await bus.writing(shared_.is_locked)).exchange(true)) break;
        }
      }
      const Stamp minimum = earlier(co_await bus.reading(shared_.minimum), own);
      co_await bus.writing(shared_.minimum) = minimum;
      if (++co_await bus.writing(shared_.contributions) == shared_.settings.workers) {
        co_await bus.writing(shared_.minimum) = end_of_time;
        co_await bus.writing(shared_.contributions) = 0;
        co_await bus.writing(shared_.published) = minimum;
        co_await bus.writing(shared_.finished) = round;
        ++context_.tally.notifications;
      }
      co_await bus.writing(shared_.is_locked) = false;
      least_sent_ = end_of_time;
      ++context_.tally.reports;

      bool has_waited = false;
      for (;; has_waited = true) {
        if (co_await bus.reading(shared_.finished) == round) break;
        least_sent_ = end_of_time;  // The next round cannot have begun.
        co_await next_turn();
        publish_sends();
      }
      adopt(co_await bus.reading(shared_.published));
      if (context_.id == 0) context_.tally.count_round(this_turn().now - began_);
      if (!has_waited) co_await next_turn();
    }
  }

  [[nodiscard]] Stamp own_minimum(GvtHost& host) const {
    std::atomic_thread_fence(std::memory_order_seq_cst);
    return earlier(least_sent_, host.minimum_with_inbox());
  }

  // Pairs with the fence before a contribution: either this worker sees that the round has started, or the
  // other workers see what it sent.
  void publish_sends() const {
    if (least_sent_ != end_of_time) std::atomic_thread_fence(std::memory_order_seq_cst);
  }

  SharedMinimum& shared_;
  AgentContext context_;
  Stamp least_sent_ = end_of_time;  // Covers the sends since the last turn at which no contribution was due.
  Nanoseconds began_ = 0;
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::fa> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<SharedMinimum, FaAgent>>(settings);
}

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::fa_published> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<SharedMinimum, FaAgent>>(settings);
}

}  // namespace weft::detail
