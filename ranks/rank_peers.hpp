// What the teams of all ranks find out together, between launches.
#pragma once

#include <atomic>

#include "../sched/platform/peers.hpp"
#include "switchboard.hpp"

namespace weft::detail {

class RankPeers final : public Peers {
 public:
  RankPeers(Ranks& ranks, Switchboard& board, Brake& brake, WorkerId threads)
      : ranks_(ranks), board_(board), brake_(brake), threads_(threads) {}

  /// From any thread or a signal handler. It takes effect when all ranks know of it.
  void interrupt() noexcept {
    wants_interrupt_ = true;
    brake_.apply();
  }
  [[nodiscard]] bool wants_interrupt() const { return wants_interrupt_; }

  void deliver_parcels() override;
  void deliver_records(const Stamp& gvt) override;
  Stamp earliest(const Stamp& own) override;
  Stamp latest(const Stamp& own) override;
  bool any(bool own) override;
  const Halt* first_halt(const Halt* own) override;
  std::exception_ptr first_failure(std::exception_ptr own) override;

  [[nodiscard]] WorkerId root() const override {
    return (ranks_.size() - ranks_.rank()) % ranks_.size() * threads_;
  }
  [[nodiscard]] unsigned record_senders() const override { return ranks_.is_first() ? ranks_.size() - 1 : 0; }

 private:
  Ranks& ranks_;
  Switchboard& board_;
  Brake& brake_;
  WorkerId threads_;
  std::atomic<bool> wants_interrupt_{false};
  Halt halt_;  // Of another rank.
};

}  // namespace weft::detail
