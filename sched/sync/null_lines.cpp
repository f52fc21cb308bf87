#include "null_lines.hpp"

#include <algorithm>
#include <utility>

namespace weft::detail {

void OutputLine::promise(Worker& worker, const Stamp& clock) {
  const Promise promise{worker.run().grid().reach(clock, lookahead_), parcels_};
  if (!before(last_.bound, earlier(promise.bound, worker.run().limit()))) return;
  bool replaces = false;
  if (slot_ != nullptr) {
    const std::unique_lock lock(slot_->mutex, std::try_to_lock);
    if (!lock) return;
    slot_->promise = promise;
    replaces = std::exchange(slot_->is_unread, true);
  }
  last_ = promise;
  if (replaces) return;
  worker.send(to_, Parcel::Content::null_message, promise);
  ++worker.ledger().counters.null_messages;
}

void InputLine::receive(const Parcel& parcel) {
  if (parcel.content == Parcel::Content::events) {
    ++parcels_;
  } else {
    bound_ = later(bound_, parcel.read<Promise>().bound);
    is_announced_ = slot_ != nullptr;
  }
}

const Stamp& InputLine::bound() {
  if (is_announced_) {
    if (const std::unique_lock lock(slot_->mutex, std::try_to_lock); lock) {
      early_.push_back(slot_->promise);
      is_announced_ = slot_->is_unread = false;
    }
  }
  const auto still_early =
      std::ranges::find_if(early_, [&](const Promise& promise) { return promise.parcels > parcels_; });
  if (still_early != early_.begin()) bound_ = later(bound_, std::prev(still_early)->bound);
  early_.erase(early_.begin(), still_early);
  return bound_;
}

}  // namespace weft::detail
