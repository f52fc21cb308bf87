#include "weft/sched/partition/outbox.hpp"

#include <algorithm>

#include "weft/sched/events/envelope.hpp"

namespace weft::detail {

ParcelPtr Outbox::fresh(Parcel::Content content) {
  ParcelPtr parcel;
  if (spare_.empty()) {
    parcel = std::make_unique_for_overwrite<Parcel>();
    ++balance_;
  } else {
    parcel = std::move(spare_.back());
    spare_.pop_back();
  }
  parcel->label = {};
  parcel->size = 0;
  parcel->content = content;
  return parcel;
}

void Outbox::recycle(ParcelPtr parcel) {
  if (spare_.size() < std::min<std::size_t>(8 + lanes_.size(), 64)) {
    spare_.push_back(std::move(parcel));
  } else {
    --balance_;
  }
}

void Outbox::release_memory() {
  balance_ -= std::ssize(spare_);
  spare_.clear();
}

void Outbox::open_parcel(WorkerId to, std::size_t message_size) {
  message_size_ = message_size;
  Parcel* const parcel = filled_.emplace_back(Addressed{to, fresh(Parcel::Content::events)}).parcel.get();
  parcel->size = static_cast<std::uint32_t>(Parcel::capacity / message_size * message_size);
  lanes_[to] = {parcel->bytes.data(), parcel->bytes.data() + parcel->size, parcel};
}

// Only the last parcel of a lane is not full.
void Outbox::seal(Addressed& item) {
  Parcel& parcel = *item.parcel;
  Lane& lane = lanes_[item.to];
  if (lane.parcel == &parcel) {
    parcel.size = static_cast<std::uint32_t>(lane.cursor - parcel.bytes.data());
    lane = {};
  }
  Stamp least = end_of_time;
  for (std::size_t offset = 0; offset < parcel.size; offset += message_size_) {
    const auto message = parcel.read<Header>(offset);
    if (before(message, least)) least = stamp_of(message);
  }
  parcel.label.least = least;
}

}  // namespace weft::detail
