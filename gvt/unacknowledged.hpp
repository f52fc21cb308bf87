// The parcels that one worker has sent and that have not been acknowledged. Each channel has its own sequence
// numbers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "stamp.hpp"

namespace weft::detail {

/// A heap ordered by stamp, with lazy deletion. Acknowledged parcels are removed when they reach the top, or
/// when they make up most of the heap.
class UnacknowledgedList {
 public:
  explicit UnacknowledgedList(WorkerId workers) : channels_(workers) {}

  /// Returns the parcel's number, from 1 on.
  std::uint64_t add(WorkerId to, const Stamp& least) {
    if (heap_.size() > 2 * ++outstanding_ + 16) {
      std::erase_if(heap_, [&](const Sent& parcel) { return is_acknowledged(parcel); });
      std::ranges::make_heap(heap_, is_later);
    }
    heap_.push_back({least, ++channels_[to].sent, to});
    std::ranges::push_heap(heap_, is_later);
    return channels_[to].sent;
  }

  [[nodiscard]] std::uint64_t last_sent(WorkerId to) const { return channels_[to].sent; }

  /// Removes everything that was sent to `to` up to `number`.
  void acknowledge(WorkerId to, std::uint64_t number) {
    std::uint64_t& acknowledged = channels_[to].acknowledged;
    if (number <= acknowledged) return;
    outstanding_ -= number - std::exchange(acknowledged, number);
    for (; !heap_.empty() && is_acknowledged(heap_.front()); heap_.pop_back())
      std::ranges::pop_heap(heap_, is_later);
  }

  /// Does not clear the list, because a parcel that is still unacknowledged must count in the next round too.
  [[nodiscard]] Stamp minimum() const { return heap_.empty() ? end_of_time : heap_.front().least; }

 private:
  struct Sent {
    Stamp least;
    std::uint64_t number;
    WorkerId to;
  };
  struct Channel {
    std::uint64_t sent = 0;
    std::uint64_t acknowledged = 0;
  };

  static bool is_later(const Sent& a, const Sent& b) { return before(b.least, a.least); }
  [[nodiscard]] bool is_acknowledged(const Sent& parcel) const {
    return parcel.number <= channels_[parcel.to].acknowledged;
  }

  std::vector<Channel> channels_;
  std::vector<Sent> heap_;
  std::size_t outstanding_ = 0;
};

}  // namespace weft::detail
