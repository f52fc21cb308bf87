// The collective operations of the ranks' worker pools, between launches.
#pragma once

#include "../sched/platform/peers.hpp"
#include "rank_transport.hpp"

namespace weft::detail {

class RankPeers final : public Peers {
 public:
  RankPeers(Ranks& ranks, RankTransport& transport, StopFlag& stop_flag, WorkerId threads, Nanoseconds delay)
      : ranks_(ranks), transport_(transport), stop_flag_(stop_flag), threads_(threads), delay_(delay) {}

  /// From any thread or a signal handler. It takes effect when all ranks know of it.
  void interrupt() noexcept {
    transport_.wants_interrupt() = true;
    stop_flag_.set(StopCause::interrupt);
  }

  void exchange_parcels() override;
  Stamp reduce_gvt(const Stamp& own) override;
  Status reduce_status(Status own) override;

  void send_records(const Stamp& gvt) override { transport_.relay().pass_on_all(gvt); }
  void poll_interrupt() override {
    if (transport_.wants_interrupt()) stop_flag_.interrupt();
  }
  [[nodiscard]] WorkerId root() const override {
    return (ranks_.size() - ranks_.rank()) % ranks_.size() * threads_;
  }
  [[nodiscard]] Nanoseconds delay() const override { return delay_; }
  [[nodiscard]] unsigned record_senders() const override { return ranks_.is_first() ? ranks_.size() - 1 : 0; }

 private:
  Ranks& ranks_;
  RankTransport& transport_;
  StopFlag& stop_flag_;
  WorkerId threads_;
  Nanoseconds delay_;
};

}  // namespace weft::detail
