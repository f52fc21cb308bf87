// Fast asynchronous GVT (Xiao, Gomes, Unger and Cleary 1995).
//
// A wall-clock period starts a round. Each worker folds the least of its queue, its inbox and what it has sent
// since the round began into a shared minimum, in a short critical section. The last one publishes.
//
// Invariant: every message is covered by some worker's contribution. One sent before the round began is in the
// receiver's inbox or pending set when the receiver contributes, or has been handled. One sent later, but
// before its sender contributes, is in that contribution. One sent after that descends from something covered.
#include <atomic>
#include <utility>

#include "algorithm.hpp"

namespace weft::detail {
namespace {

struct SharedMinimum {
  explicit SharedMinimum(const GvtSettings& gvt_settings) : settings(gvt_settings) {}

  alignas(cache_line) std::atomic<std::uint64_t> started{0};
  std::atomic<std::uint64_t> finished{0};
  // Written before `finished` rises. Each worker reads it before it contributes to the next round, so it is not
  // overwritten while it is read.
  Stamp published;

  alignas(cache_line) std::atomic<bool> is_locked{false};  // Guards the next two.
  Stamp minimum = end_of_time;
  WorkerId contributions = 0;

  alignas(cache_line) GvtSettings settings;
};

class FaAgent final : public GvtAgent {
 public:
  FaAgent(SharedMinimum& shared, const Seat& seat)
      : GvtAgent(shared.settings.start), shared_(shared), seat_(seat) {}

  void on_send(WorkerId /*to*/, Label& label) override { least_sent_ = earlier(least_sent_, label.least); }

  void turn(const Turn& turn) override {
    // Pairs with the fence in `contribute`: either this worker sees the round, or its peers see what it sent.
    if (least_sent_ != end_of_time) std::atomic_thread_fence(std::memory_order_seq_cst);
    std::uint64_t round = shared_.started;
    listen(turn.now);
    const bool is_due = turn.urgent || turn.now - began_ >= shared_.settings.period;
    if (round == heard_ && is_due) {
      if (shared_.started.compare_exchange_strong(round, round + 1)) ++seat_.tally.controls;
      round = heard_ + 1;
    }
    if (round == contributed_) {
      least_sent_ = end_of_time;  // Sent before the next round began.
      return;
    }
    if (std::exchange(noticed_, round) != round) began_ = turn.now;
    contribute(round);
    listen(turn.now);
  }

 private:
  void listen(Nanoseconds now) {
    if (heard_ == contributed_ || shared_.finished != contributed_) return;
    adopt(shared_.published);
    heard_ = contributed_;
    if (seat_.id == 0) seat_.tally.count_round(now - began_);
  }

  // A worker that finds the critical section taken tries again at its next turn.
  void contribute(std::uint64_t round) {
    std::atomic_thread_fence(std::memory_order_seq_cst);
    const Stamp own = earlier(least_sent_, seat_.host.minimum_with_inbox());
    if (shared_.is_locked.exchange(true)) return;
    shared_.minimum = earlier(shared_.minimum, own);
    if (++shared_.contributions == shared_.settings.workers) {
      shared_.published = std::exchange(shared_.minimum, end_of_time);
      shared_.contributions = 0;
      shared_.finished = round;
      ++seat_.tally.notifications;
    }
    shared_.is_locked = false;
    contributed_ = round;
    least_sent_ = end_of_time;
    ++seat_.tally.reports;
  }

  SharedMinimum& shared_;
  Seat seat_;
  Stamp least_sent_ = end_of_time;  // Since the last turn at which no contribution was owed.
  // The last round that this worker has seen begin, contributed to, and heard the result of.
  std::uint64_t noticed_ = 0;
  std::uint64_t contributed_ = 0;
  std::uint64_t heard_ = 0;
  Nanoseconds began_ = 0;
};

}  // namespace

std::unique_ptr<GvtAlgorithm> make_gvt(Enumerator<Gvt::fa> /*name*/, const GvtSettings& settings) {
  return std::make_unique<BasicGvtAlgorithm<SharedMinimum, FaAgent>>(settings);
}

}  // namespace weft::detail
