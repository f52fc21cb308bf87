// A partition that is given only events that are known to be safe, and so keeps no history.
// The sequential scheduler and the conservative protocols run on it.
#pragma once

#include "weft/sched/partition/basic_partition.hpp"

namespace weft::detail {

template <class Program>
class SafePartition final : public BasicPartition<Program> {
  using Base = BasicPartition<Program>;
  using Base::ledger_;
  using typename Base::Message;
  using typename Base::Outcome;
  using typename Base::Packer;

 public:
  SafePartition(World<Program>& world, const Workplace& place) : Base(world, place, false) {}

  std::uint32_t execute(const Stamp& bound, std::uint32_t most) override {
    const Stamp limit = bound;
    std::uint32_t taken = 0;
    std::uint32_t handled = 0;
    Outcome outcome = Outcome::handled;
    while (taken < most && outcome == Outcome::handled) {
      const Message& head = this->peek(taken);
      if (!before(head, limit)) break;
      const Message event = this->take(head);
      ++taken;
      if (!event.is(Kind::event) && is_withdrawn(event)) [[unlikely]] {
        continue;
      }
      outcome = this->handle(this->lps_[event.target], event);
      handled += outcome == Outcome::failed ? 0 : 1;
      ledger_.frontier = stamp_of(event);
      Packer::dispose(event);
    }
    this->route_sent();
    ledger_.counters.processed_events += handled;
    ledger_.counters.committed_events += handled;
    if (this->sweep_is_due()) this->sweep({});
    return taken;
  }

  void commit(const Stamp& gvt) override { this->commit_records(gvt); }

 private:
  // A cancellation comes off the pending set just before its timer.
  bool is_withdrawn(const Message& message) {
    if (message.is(Kind::cancellation)) {
      --this->router_.withdrawals;
      cancelled_ = stamp_of(message);
      return true;
    }
    if (stamp_of(message) != cancelled_) return false;
    Packer::dispose(message);
    return true;
  }

  Stamp cancelled_;
};

}  // namespace weft::detail
