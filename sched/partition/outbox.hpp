// Collects a batch's events for other workers into parcels.
#pragma once

#include <cstddef>
#include <cstring>
#include <vector>

#include "weft/sched/platform/parcel.hpp"

namespace weft::detail {

class Outbox {
 public:
  struct Addressed {
    WorkerId to;
    ParcelPtr parcel;
  };

  explicit Outbox(WorkerId workers) : lanes_(workers) {}

  template <class Message>
  void post(WorkerId to, const Message& message) {
    Lane& lane = lanes_[to];
    if (lane.cursor == lane.limit) [[unlikely]] {
      open_parcel(to, sizeof(Message));
    }
    std::memcpy(lane.cursor, &message, sizeof(Message));
    lane.cursor += sizeof(Message);
  }

  /// Closes every open parcel, notes its earliest message in its label, and passes it to `send(to, parcel)`.
  template <class Send>
  void flush(Send send) {
    for (Addressed& item : filled_) seal(item);
    for (Addressed& item : filled_) send(item.to, std::move(item.parcel));
    filled_.clear();
  }

  /// An empty parcel. Those that have been received are used again, while they are still in the cache.
  ParcelPtr fresh(Parcel::Content content);
  void recycle(ParcelPtr parcel);
  void release_memory();

  /// Bytes allocated less bytes freed. Parcels change hands, so only the sum over all workers means anything.
  [[nodiscard]] std::ptrdiff_t memory() const { return balance_ * static_cast<std::ptrdiff_t>(sizeof(Parcel)); }

 private:
  struct Lane {
    std::byte* cursor = nullptr;
    std::byte* limit = nullptr;
    Parcel* parcel = nullptr;
  };

  void open_parcel(WorkerId to, std::size_t message_size);
  void seal(Addressed& item);

  std::vector<Lane> lanes_;
  std::vector<Addressed> filled_;
  std::vector<ParcelPtr> spare_;
  std::size_t message_size_ = 0;
  std::ptrdiff_t balance_ = 0;
};

}  // namespace weft::detail
