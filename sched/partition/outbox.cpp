#include "outbox.hpp"

#include <algorithm>

namespace weft::detail {

void Outbox::widen(WorkerId to, std::size_t message_size) {
  message_size_ = message_size;
  Lane& lane = lanes_[to];
  const std::size_t used = lane.cursor == nullptr ? 0 : lane.buffer.size();
  if (used == 0) open_.push_back(to);
  if (used == lane.buffer.size()) lane.buffer.resize(std::max(2 * used, 4 * message_size));
  lane.cursor = lane.buffer.data() + used;
  lane.limit = lane.buffer.data() + lane.buffer.size();
}

ParcelPtr Outbox::wrap_some(ParcelPool& pool, std::span<const std::byte> messages) const {
  if (messages.size() > ParcelPool::largest_contents) {
    messages = messages.first(ParcelPool::largest_contents / message_size_ * message_size_);
  }
  Stamp least = end_of_time;
  for (std::size_t offset = 0; offset < messages.size(); offset += message_size_) {
    const auto& message = *reinterpret_cast<const Header*>(messages.data() + offset);
    if (before(message, least)) least = stamp_of(message);
  }
  ParcelPtr parcel = pool.wrap(Parcel::Content::events, messages);
  parcel->label.least = least;
  return parcel;
}

// The buffer is kept for the next batch, unless a burst has made it huge.
void Outbox::close(Lane& lane) {
  constexpr std::size_t largest_kept = 256 << 10;
  lane.cursor = lane.limit = nullptr;
  if (lane.buffer.size() > largest_kept) lane.buffer = std::vector<std::byte>();
}

}  // namespace weft::detail
