// Transfers the LPs and events of the other ranks to the first rank, which writes the checkpoint. It requests a
// little at a time, so no rank ever holds much of another's data.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "../net/ranks.hpp"
#include "../sched/events/envelope.hpp"
#include "../sched/partition/heads.hpp"
#include "bytes/blocks.hpp"

namespace weft::detail {

/// Used on the other ranks. They send their LPs in order, then the number of their events, and then the events
/// in order.
class CheckpointSender {
 public:
  explicit CheckpointSender(Ranks& ranks) : ranks_(ranks) {
    item_.shared.start_numbering(ranks.rank(), ranks.size());
  }

  /// Adds one item, which `write` encodes. Throws `Ranks::PeerFailed` if the first rank has given up.
  void add(const std::function<void(Encoder&)>& write);
  void finish();

 private:
  Ranks& ranks_;
  Encoder item_{"the checkpoint"};
  std::string items_;
};

/// Used on the first rank. If `ranks` is null, there is nothing to receive.
class CheckpointReceiver {
 public:
  explicit CheckpointReceiver(Ranks* ranks) : ranks_(ranks), sources_(ranks == nullptr ? 1 : ranks->size()) {}

  /// The result is valid until the next call for that rank.
  std::string_view next_item(unsigned rank);

  /// Call it after all the LPs have been received.
  std::uint64_t count_events();
  /// Calls `write` with the header and the payload of each event before `bound`, in order.
  void take_events_before(const Stamp& bound,
                          const std::function<void(const Header&, std::string_view)>& write);

 private:
  struct Source {
    std::string items;
    std::string_view rest;
    std::uint64_t events_left = 0;
    Header event{};
    std::string_view payload;
  };

  Stamp next_event(unsigned rank);

  Ranks* ranks_;
  std::vector<Source> sources_;
  Heads heads_;
};

}  // namespace weft::detail
