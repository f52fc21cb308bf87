// Collects a batch's events for other workers, in one buffer (lane) for each. The buffers are the worker's own
// memory, so posting never waits for a cache line that another core holds. The events are copied into parcels
// all at once.
//
// With many workers, a batch has only an event or two for each destination. So a short lane is held back until
// it is long enough to be worth a parcel, or until its earliest message is due.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "../events/envelope.hpp"
#include "../transport/parcel_pool.hpp"

namespace weft::detail {

class Outbox {
 public:
  explicit Outbox(WorkerId workers) : lanes_(workers) {}

  template <class Message>
  void post(WorkerId to, const Message& message) {
    Lane& lane = lanes_[to];
    if (lane.cursor == lane.limit) [[unlikely]] {
      widen(to, sizeof(Message));
    }
    copy_fresh(*reinterpret_cast<Message*>(lane.cursor), message);
    lane.cursor += sizeof(Message);
  }

  [[nodiscard]] bool is_empty() const { return open_.empty() && held_.empty(); }
  /// After a flush: the time of the earliest message that is left.
  [[nodiscard]] Time earliest() const { return held_.empty() ? never : held_.front().least; }

  /// Passes to `send(to, parcel)` each lane that is long enough, or has a message for `horizon` or before. Each
  /// parcel's earliest message is noted in its label.
  template <class Send>
  void flush(Time horizon, ParcelPool& pool, Send send) {
    flush(horizon, pool, [](WorkerId /*to*/) {}, send);
  }

  /// The same, but first calls `announce(to)` for every destination.
  template <class Announce, class Send>
  void flush(Time horizon, ParcelPool& pool, Announce announce, Send send) {
    choose_lanes(horizon);
    for (const WorkerId to : open_) announce(to);
    const auto send_all = [&](WorkerId to, std::span<const std::byte> rest) {
      while (!rest.empty()) {
        ParcelPtr parcel = wrap_some(pool, rest);
        rest = rest.subspan(parcel->size);
        send(to, std::move(parcel));
      }
    };
    for (Full& full : full_) send_all(full.to, std::exchange(full.buffer, {}));
    full_.clear();
    for (const WorkerId to : open_) {
      Lane& lane = lanes_[to];
      send_all(to, {lane.buffer.data(), lane.cursor});
      close(lane);
    }
    open_.clear();
  }

 private:
  struct Lane {
    std::byte* cursor = nullptr;  // Null while the lane is empty.
    std::byte* limit = nullptr;   // The cursor, unless the lane is open.
    std::vector<std::byte> buffer;
    // The earliest time and the size of what the last flush held back.
    Time least = never;
    std::uint32_t held_bytes = 0;
  };
  struct Full {
    WorkerId to;
    std::vector<std::byte> buffer;
  };
  struct Held {
    Time least;
    WorkerId to;
  };

  void widen(WorkerId to, std::size_t message_size);
  /// Leaves in `open_` exactly the lanes that are to be sent.
  void choose_lanes(Time horizon);
  bool hold(WorkerId to, Time horizon);
  ParcelPtr wrap_some(ParcelPool& pool, std::span<const std::byte> messages) const;
  static void close(Lane& lane);

  std::vector<Lane> lanes_;
  std::vector<WorkerId> open_;  // The lanes posted to since the last flush.
  std::vector<Held> held_;      // A heap. An item is stale unless its lane has the same `least`.
  // The full buffers of long lanes. Each is freed once it has been copied into parcels.
  std::vector<Full> full_;
  std::size_t message_size_ = 0;
};

}  // namespace weft::detail
