// The processor that stands between one worker and the reduction network. See prn.cpp.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <tuple>

#include "unacknowledged.hpp"

namespace weft::detail {

/// An entry in the FIFO from a worker to its auxiliary processor.
struct HostNote {
  enum class Kind : std::uint8_t { new_clock, sent_message, received_message };

  Kind kind;
  Stamp stamp;
  WorkerId peer = 0;
  std::uint64_t number = 0;  ///< Of a received parcel, on its channel.
};

/// Consecutive parcels on one channel, acknowledged together and represented by the earliest.
struct AcknowledgedBatch {
  Stamp least = end_of_time;
  WorkerId sender = 0;
  WorkerId receiver = 0;
  std::uint64_t last = 0;  ///< 0: no batch.

  friend bool operator==(const AcknowledgedBatch&, const AcknowledgedBatch&) = default;
  friend bool operator<(const AcknowledgedBatch& a, const AcknowledgedBatch& b) {
    if (a.least != b.least) return before(a.least, b.least);
    return std::tie(a.sender, a.receiver, a.last) < std::tie(b.sender, b.receiver, b.last);
  }
};

/// What a processor presents to the network, and what the network gives back.
struct StateVector {
  Stamp sigma = end_of_time;    ///< The worker's clock.
  Stamp upsilon = end_of_time;  ///< The least outstanding message.
  AcknowledgedBatch rho;        ///< The batch that a receiver is acknowledging.
  AcknowledgedBatch tau;        ///< The acknowledgement that a sender has seen.

  friend bool operator==(const StateVector&, const StateVector&) = default;
};

class AuxiliaryProcessor {
 public:
  AuxiliaryProcessor(WorkerId id, WorkerId workers, const Stamp& start) : id_(id), outstanding_(workers) {
    state_.sigma = start;
  }

  [[nodiscard]] const StateVector& state() const { return state_; }

  void read(const HostNote& note);
  /// One move of the two-phase handshake, given the network's output. Says whether it completed a batch.
  bool acknowledge(const StateVector& reduced);

 private:
  AcknowledgedBatch take_earliest_batch();

  WorkerId id_;
  StateVector state_;
  UnacknowledgedList outstanding_;
  std::set<AcknowledgedBatch> to_acknowledge_;
  std::map<WorkerId, std::set<AcknowledgedBatch>::iterator> batch_from_;  // At most one for each sender.
};

}  // namespace weft::detail
