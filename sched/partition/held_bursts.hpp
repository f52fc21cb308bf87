// Holds back a burst (a very large number of sends by one speculative event) until that event is final.
//
// An event's sends are usually held twice until it commits: by the receivers, and by the sender, which needs
// them for anti-messages. A rollback adds the anti-messages as a third copy. A burst alone may fill most of the
// memory limit, so it is not routed at once. Instead, its worker sets a halt just after the event, which ends
// the launch when GVT reaches it.
#pragma once

#include <utility>
#include <vector>

#include "../events/ring.hpp"
#include "partition_stats.hpp"
#include "router.hpp"

namespace weft::detail {

template <class Packer>
class HeldBursts {
 public:
  using Message = typename Packer::Message;

  explicit HeldBursts(Halts& halts) : halts_(halts) {}

  void hold(const Header& event, Ring<Message> sends) {
    const Stamp stamp = stamp_of(event);
    bursts_.push_back({stamp, event.target, std::move(sends)});
    halts_.add({successor(stamp), stamp, event.target, nullptr});
  }

  /// The events of `lp` from `first` on have been rolled back, which has also withdrawn their halts.
  void withdraw(LpId lp, const Stamp& first) {
    std::erase_if(bursts_, [&](const Burst& burst) {
      const bool is_undone = burst.lp == lp && !before(burst.event, first);
      if (is_undone) dispose(burst);
      return is_undone;
    });
  }

  /// The events that sent the bursts must all be final.
  void route_all(Router<Packer::payload_size>& router) {
    for (Burst& burst : bursts_) {
      router.route_burst(burst.sends, burst.sends.tail());
      halts_.remove_stop_after(burst.event);
    }
    bursts_.clear();
  }

  /// Destroys the events that own memory. Call it just before this object is destroyed.
  void destroy_events() const { std::ranges::for_each(bursts_, dispose); }

  [[nodiscard]] Footprint memory() const {
    std::size_t sends = 0;
    for (const Burst& burst : bursts_) sends += burst.sends.size();
    return {sends * sizeof(Message), sends * Packer::box_size};
  }

 private:
  struct Burst {
    Stamp event;
    LpId lp;
    Ring<Message> sends;
  };

  static void dispose(const Burst& burst) {
    for (std::uint64_t at = burst.sends.tail(); at != burst.sends.head(); ++at)
      Packer::dispose(burst.sends[at]);
  }

  Halts& halts_;
  std::vector<Burst> bursts_;
};

}  // namespace weft::detail
