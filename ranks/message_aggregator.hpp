// Carries parcels between the workers of this rank and those of the others. All the parcels for one rank are
// packed into one message, which also reports this rank's progress.
#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "../net/ranks.hpp"
#include "../sched/transport/parcel_pool.hpp"
#include "wire.hpp"

namespace weft::detail {

/// A rank's progress. It is used only by throttles and progress reports.
struct RankProgress {
  Time clock = 0;  ///< The earliest clock of the rank's workers.
  std::uint64_t committed = 0;
  std::uint64_t processed = 0;
  std::uint64_t rolled_back = 0;
};

class MessageAggregator {
 public:
  using Arrival = std::function<void(WorkerId to, ParcelPtr parcel)>;

  /// `threads` is the number of workers in each rank. If `speculates`, there will be anti-messages.
  MessageAggregator(Ranks& ranks, Wire& wire, WorkerId threads, bool speculates, Arrival arrival);

  /// Call it at the start of a launch, when all ranks are at `start`.
  void begin(Time start);
  /// Queues a parcel for the worker `parcel->to`.
  void add(ParcelPtr parcel);
  /// Sends all queued parcels. It also sends `own` to one further rank, chosen round-robin, if that has not
  /// seen this clock yet.
  void dispatch(const RankProgress& own);
  /// Processes a message of `Topic::parcels`, whose topic has already been read.
  void receive(unsigned from, Decoder& in);
  /// Drops what is kept for anti-messages to events before `gvt`, which can no longer be cancelled.
  void forget_before(const Stamp& gvt);

  /// Over all other ranks.
  [[nodiscard]] RankProgress others_progress() const;
  /// Bytes allocated minus bytes freed, as in `ParcelPool::memory`.
  [[nodiscard]] std::ptrdiff_t memory() const;

 private:
  struct Route {
    Encoder out{"a message to another rank"};
    Time told = 0;
    RankProgress heard;
  };

  struct Identity {
    Stamp stamp;
    LpId target;
    friend bool operator==(const Identity&, const Identity&) = default;
  };
  struct Hash {
    std::size_t operator()(const Identity& event) const {
      return event.stamp.serial * 0x9E3779B97F4A7C15 + event.stamp.sender;
    }
  };

  void send(unsigned to);
  void read_event(Header& message, Decoder& in);

  Ranks& ranks_;
  Wire& wire_;
  WorkerId threads_;
  WorkerId workers_;
  WorkerId first_;  // This rank's first worker, as rank 0 numbers them.
  std::size_t message_bytes_;
  bool has_plain_events_;
  bool speculates_;
  Arrival arrival_;

  ParcelPool pool_;
  std::vector<Route> routes_;
  std::vector<unsigned> ranks_with_parcels_;  // May include ranks whose parcels have since been sent.
  unsigned next_to_tell_ = 0;
  RankProgress own_;
  std::vector<std::uint64_t> contents_;  // A buffer for one parcel's contents, aligned for messages.

  // An anti-message must have the same bytes as the event that it cancels. But a serialised event has other
  // bytes here than on the sending rank, so its local payload is kept here. Messages stay in order, so an
  // anti-message cancels the latest event with its identity.
  std::unordered_map<Identity, std::string, Hash> payloads_;
  std::size_t payloads_kept_ = 0;
};

}  // namespace weft::detail
