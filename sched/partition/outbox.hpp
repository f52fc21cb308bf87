// Collects a batch's events for other workers. It is the worker's own memory, so posting never waits for a
// cache line that another core holds; the events are copied into parcels all at once.
#pragma once

#include <cstddef>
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

  /// Passes everything to `send(to, parcel)`, with each parcel's earliest message noted in its label.
  template <class Send>
  void flush(ParcelPool& pool, Send send) {
    for (const WorkerId to : open_) {
      Lane& lane = lanes_[to];
      for (std::span<const std::byte> rest(lane.buffer.data(), lane.cursor); !rest.empty();) {
        ParcelPtr parcel = wrap_some(pool, rest);
        rest = rest.subspan(parcel->size);
        send(to, std::move(parcel));
      }
      close(lane);
    }
    open_.clear();
  }

 private:
  struct Lane {
    std::byte* cursor = nullptr;  // Null, like `limit`, while the lane is empty.
    std::byte* limit = nullptr;
    std::vector<std::byte> buffer;
  };

  void widen(WorkerId to, std::size_t message_size);
  ParcelPtr wrap_some(ParcelPool& pool, std::span<const std::byte> messages) const;
  static void close(Lane& lane);

  std::vector<Lane> lanes_;
  std::vector<WorkerId> open_;
  std::size_t message_size_ = 0;
};

}  // namespace weft::detail
