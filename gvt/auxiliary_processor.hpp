// PRN's auxiliary processor, which connects one worker to the reduction network. See prn.cpp.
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
  std::uint64_t number = 0;  ///< A received parcel's sequence number on its channel.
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

/// A processor's input to the reduction network, and the network's output.
struct StateVector {
  Stamp sigma = end_of_time;    ///< The worker's clock.
  Stamp upsilon = end_of_time;  ///< The earliest unacknowledged message.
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
  /// Takes one step of the two-phase handshake, given the network's output. Returns whether it completed a
  /// batch.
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
