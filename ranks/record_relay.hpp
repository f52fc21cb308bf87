// Sends the records and the traced events of all ranks to the first rank, in order.
//
// Each other rank merges its own records, and acts as one more input (lane) of the first rank's merger. Flow
// control is by credit: a rank may send only a few messages beyond what has been delivered. After that its own
// lanes fill up, which holds its workers back.
#pragma once

#include <array>
#include <vector>

#include "../net/ranks.hpp"
#include "wire.hpp"

namespace weft::detail {

class RecordRelay {
 public:
  RecordRelay(Ranks& ranks, Wire& wire, WorkerId threads);

  /// Collective. Call it before a run or a save, to learn which outputs the first rank has callbacks for. Only
  /// a run drops the other outputs.
  void agree(bool drops_unread);
  /// Call it at the start of each call from the host, which may have changed its callbacks. Records then stay
  /// where they are until the next `agree`.
  void suspend() { drops_unread_ = channels_[0].is_read = channels_[1].is_read = false; }
  [[nodiscard]] bool is_needed() const { return channels_[0].is_read || channels_[1].is_read; }

  /// Call it periodically during a launch.
  void serve();
  /// Sends all records before `gvt`. The workers must have stopped, and committed up to there.
  void pass_on_all(const Stamp& gvt);
  /// Processes a message whose topic has already been read.
  void receive(unsigned from, Topic topic, Decoder& in);

 private:
  static constexpr int most_ahead = 8;

  struct Channel {
    OutputWire* wire = nullptr;
    bool is_read = false;
    int room = most_ahead;    // The credit for messages to the first rank.
    Stamp watermark{};        // The last one sent to the first rank.
    std::vector<int> owed{};  // On the first rank: the credit that is yet to be returned to each other rank.
  };

  void pass_on(std::size_t number, Delivery delivery);
  [[nodiscard]] WorkerId lane_of(unsigned rank) const { return threads_ + rank - 1; }

  StopFlag stop_flag_;  // Never set: only the first rank cuts a delivery short.
  Ranks& ranks_;
  Wire& wire_;
  WorkerId threads_;
  std::array<Channel, 2> channels_;
  bool drops_unread_ = false;
  Encoder out_{"a record for the first rank"};
};

}  // namespace weft::detail
