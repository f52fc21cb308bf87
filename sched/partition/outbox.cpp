#include "outbox.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace weft::detail {
namespace {

// A longer lane continues in a new buffer, so that a burst of sends is never held twice.
constexpr std::size_t largest_buffer = 256 << 10;

const Header& header_at(std::span<const std::byte> messages, std::size_t offset) {
  return *reinterpret_cast<const Header*>(messages.data() + offset);
}

Time earliest_of(std::span<const std::byte> messages, std::size_t message_size) {
  Time least = never;
  for (std::size_t offset = 0; offset < messages.size(); offset += message_size)
    least = std::min(least, header_at(messages, offset).time);
  return least;
}

}  // namespace

void Outbox::widen(WorkerId to, std::size_t message_size) {
  message_size_ = message_size;
  Lane& lane = lanes_[to];
  std::size_t used = lane.cursor == nullptr ? 0 : lane.cursor - lane.buffer.data();
  if (used == lane.held_bytes) open_.push_back(to);
  if (used == lane.buffer.size() && 2 * used > largest_buffer) {
    std::vector<std::byte> next(used);
    full_.emplace_back().to = to;
    full_.back().buffer = std::exchange(lane.buffer, std::move(next));
    used = lane.held_bytes = 0;
  } else if (used == lane.buffer.size()) {
    lane.buffer.resize(std::max(2 * used, 4 * message_size));
  }
  lane.cursor = lane.buffer.data() + used;
  lane.limit = lane.buffer.data() + lane.buffer.size();
}

void Outbox::choose_lanes(Time horizon) {
  if (horizon == never && held_.empty()) return;
  std::erase_if(open_, [&](WorkerId to) { return hold(to, horizon); });
  if (held_.size() > 2 * lanes_.size()) {
    held_.clear();
    for (WorkerId to = 0; to < lanes_.size(); ++to) {
      if (lanes_[to].least != never) held_.push_back({lanes_[to].least, to});
    }
    std::ranges::make_heap(held_, std::greater(), &Held::least);
  }
  for (; !held_.empty(); held_.pop_back()) {
    const auto [least, to] = held_.front();
    if (least == lanes_[to].least) {
      if (least > horizon) return;
      lanes_[to].least = never;
      open_.push_back(to);
    }
    std::ranges::pop_heap(held_, std::greater(), &Held::least);
  }
}

bool Outbox::hold(WorkerId to, Time horizon) {
  constexpr std::size_t enough = 32;
  Lane& lane = lanes_[to];
  const auto used = static_cast<std::size_t>(lane.cursor - lane.buffer.data());
  const Time before = std::exchange(lane.least, never);
  if (used >= enough * message_size_ || !full_.empty()) return false;
  const Time least =
      std::min(before, earliest_of({lane.buffer.data() + lane.held_bytes, lane.cursor}, message_size_));
  if (least <= horizon) return false;
  if (least < before) {
    held_.push_back({least, to});
    std::ranges::push_heap(held_, std::greater(), &Held::least);
  }
  lane.least = least;
  lane.held_bytes = static_cast<std::uint32_t>(used);
  lane.limit = lane.cursor;
  return true;
}

ParcelPtr Outbox::wrap_some(ParcelPool& pool, std::span<const std::byte> messages) const {
  if (messages.size() > ParcelPool::largest_contents) {
    messages = messages.first(ParcelPool::largest_contents / message_size_ * message_size_);
  }
  // Find the earliest time first, which needs no branches.
  const Time time = earliest_of(messages, message_size_);
  Stamp least = end_of_time;
  for (std::size_t offset = 0; offset < messages.size(); offset += message_size_) {
    const Header& message = header_at(messages, offset);
    if (message.time == time) least = earlier(least, stamp_of(message));
  }
  ParcelPtr parcel = pool.wrap(Parcel::Content::events, messages);
  parcel->label.least = least;
  return parcel;
}

// The buffer is kept for the next batch.
void Outbox::close(Lane& lane) {
  lane.cursor = lane.limit = nullptr;
  lane.held_bytes = 0;
}

}  // namespace weft::detail
