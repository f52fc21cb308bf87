// An open-addressed index over messages, by sender and count. It is probed once for every pending event, which
// a node-based table would make the most expensive part of a model with many timers.
#pragma once

#include <bit>
#include <vector>

#include "envelope.hpp"

namespace weft::detail {

template <class Message>
class MessageIndex {
 public:
  explicit MessageIndex(const std::vector<Message>& messages)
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

}  // namespace weft::detail
