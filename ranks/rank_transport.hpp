// The ports of one rank's workers. Workers of the same rank reach each other through their inboxes. The first
// worker is the calling thread, and the only one that uses the network. The others pass it their parcels for
// other ranks.
#pragma once

#include <atomic>
#include <deque>

#include "../sched/platform/platform.hpp"
#include "message_aggregator.hpp"
#include "record_relay.hpp"

namespace weft::detail {

class RankTransport {
 public:
  struct Settings {
    Ranks& ranks;
    Wire& wire;
    WorkerId threads;
    bool speculates;
    MemoryMeter& memory;
  };

  /// `inner` has the workers' threads and inboxes.
  RankTransport(const Settings& settings, Platform& inner);
  RankTransport(const RankTransport&) = delete;
  RankTransport& operator=(const RankTransport&) = delete;
  ~RankTransport();

  Port& port(WorkerId worker);
  /// Starts receiving. Call it once the inboxes exist.
  void listen();

  /// While one exists, the first worker polls the network whenever it checks its inbox.
  class PollingScope {
   public:
    /// `participants` is null outside a launch. A launch is ended when another rank has stopped.
    PollingScope(RankTransport& transport, const Participants* participants);
    PollingScope(const PollingScope&) = delete;
    PollingScope& operator=(const PollingScope&) = delete;
    ~PollingScope();

   private:
    RankTransport& transport_;
  };

  /// Sends and receives whatever is possible without waiting.
  void pump();
  /// Only sends.
  void dispatch();
  /// The first worker is idle, and may be about to sleep.
  void note_idleness();
  /// Updates the event counts that are sent to the other ranks.
  void read_gauges();

  /// Makes the workers' ports throw `Ranks::PeerFailed` from now on. Any thread may call it, in a
  /// `PollingScope` without a launch.
  void give_up() { has_given_up_ = true; }

  /// May be set from any thread or a signal handler, and during `init` by another rank's interrupt. The ranks
  /// combine it in `reduce_status`.
  std::atomic<bool>& wants_interrupt() { return wants_interrupt_; }

  [[nodiscard]] RecordRelay& relay() { return relay_; }
  [[nodiscard]] RankProgress others_progress() const { return aggregator_.others_progress(); }

 private:
  class RankPort;

  void poll_if_due();
  void sort_inbox();
  void follow_launch(bool has_news);
  void broadcast_interrupt();

  Settings settings_;
  Platform& inner_;
  MessageAggregator aggregator_;
  RecordRelay relay_;
  Decoder in_{"a message from another rank"};
  std::vector<std::unique_ptr<RankPort>> ports_;
  std::deque<ParcelPtr> arrived_;  // For the first worker.

  bool is_polling_ = false;
  bool has_broadcast_interrupt_ = false;  // In this `PollingScope`.
  const Participants* participants_ = nullptr;
  Nanoseconds next_pump_ = 0;
  RankProgress own_;
  Time others_clock_ = 0;
  Time published_clock_ = 0;
  Footprint metered_;

  alignas(cache_line) std::atomic<bool> is_congested_{false};  // Only a hint, so accesses are relaxed.
  std::atomic<bool> has_given_up_{false};
  std::atomic<bool> wants_interrupt_{false};
};

}  // namespace weft::detail
