#include "weft/sched/events/sweep.hpp"

#include <algorithm>
#include <bit>

namespace weft::detail {
namespace {

// An open-addressed index over messages, by sender and count. It is probed once for every pending event, which
// a node-based table would make the most expensive part of a model with many timers.
template <class Message>
class Index {
 public:
  explicit Index(const std::vector<Message>& messages)
      : messages_(messages), slots_(std::bit_ceil(3 * messages.size() + 2), vacant) {
    for (std::size_t item = 0; item < messages.size(); ++item) {
      std::size_t slot = home(messages[item]);
      while (slots_[slot] != vacant) slot = next(slot);
      slots_[slot] = item;
    }
  }

  /// The first message with the sender and count of `key` for which `matches(item)` holds.
  template <class Matches>
  [[nodiscard]] std::size_t find(const Header& key, Matches matches) const {
    for (std::size_t slot = home(key); slots_[slot] != vacant; slot = next(slot)) {
      if (matches(slots_[slot])) return slots_[slot];
    }
    return vacant;
  }

  [[nodiscard]] bool has_stamp_of(const Header& key) const {
    return find(key, [&](std::size_t item) { return stamp_of(messages_[item]) == stamp_of(key); }) != vacant;
  }

  static constexpr std::size_t vacant = ~std::size_t{0};

 private:
  [[nodiscard]] std::size_t home(const Header& key) const {
    const std::uint64_t mixed =
        (key.serial / serial_stride * 0xD6E8FEB86659FD93 + key.sender) * 0x9E3779B97F4A7C15;
    return mixed >> std::countl_zero(slots_.size() - 1);
  }
  [[nodiscard]] std::size_t next(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }

  const std::vector<Message>& messages_;
  std::vector<std::size_t> slots_;
};

template <std::size_t Bytes, class Wanted>
std::vector<Envelope<Bytes>> select(const PendingSet<Bytes>& pending, Wanted wanted) {
  std::vector<Envelope<Bytes>> selected;
  pending.for_each([&](const Envelope<Bytes>& message) {
    if (wanted(message)) selected.push_back(message);
  });
  return selected;
}

}  // namespace

template <std::size_t Bytes>
std::size_t Sweep<Bytes>::operator()() const {
  annihilate_pairs(select(pending, [](const Header& message) { return message.is_anti(); }));
  const Index<Message> revocable(uncommitted);
  remove_cancelled_timers(select(pending, [&](const Header& message) {
    return message.is(Kind::cancellation) && !revocable.has_stamp_of(message);
  }));
  std::size_t left = 0;
  pending.for_each([&](const Header& message) { left += message.is_withdrawal() ? 1 : 0; });
  return left;
}

template <std::size_t Bytes>
void Sweep<Bytes>::annihilate_pairs(std::vector<Message> anti_messages) const {
  const std::size_t queued = anti_messages.size();
  anti_messages.insert(anti_messages.end(), waiting.begin(), waiting.end());
  if (anti_messages.empty()) return;
  const Index<Message> index(anti_messages);
  std::vector<bool> spent(anti_messages.size());
  pending.erase_if([&](const Message& message) {
    if (message.is_anti()) return true;
    const std::size_t match = index.find(
        message, [&](std::size_t item) { return !spent[item] && annihilates(anti_messages[item], message); });
    if (match == index.vacant) return false;
    spent[match] = true;
    dispose(message);
    return true;
  });
  waiting.clear();
  for (std::size_t item = 0; item < anti_messages.size(); ++item) {
    if (spent[item]) continue;
    if (item < queued) {
      pending.push(anti_messages[item]);  // Its victim has been handled, and is yet to be rolled back.
    } else {
      waiting.push_back(anti_messages[item]);
    }
  }
}

template <std::size_t Bytes>
void Sweep<Bytes>::remove_cancelled_timers(const std::vector<Message>& cancellations) const {
  if (cancellations.empty()) return;
  const Index<Message> index(cancellations);
  pending.erase_if([&](const Message& message) {
    if (message.is_anti() || message.is(Kind::event) || !index.has_stamp_of(message)) return false;
    dispose(message);
    return true;
  });
}

#define WEFT_DETAIL_INSTANTIATE(bytes) template struct Sweep<bytes>;
WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(WEFT_DETAIL_INSTANTIATE)
#undef WEFT_DETAIL_INSTANTIATE

}  // namespace weft::detail
