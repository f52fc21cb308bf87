// What travels between workers: a batch of events by value, or one message of a protocol.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <memory>
#include <span>

#include "weft/gvt/algorithm.hpp"

namespace weft::detail {

struct alignas(cache_line) Parcel {
  enum class Content : std::uint8_t { events, gvt_message, null_message };
  static constexpr std::size_t capacity = 4096 - cache_line;

  Label label;
  std::uint32_t size = 0;  ///< Bytes of events.
  Content content = Content::events;
  alignas(cache_line) std::array<std::byte, capacity> bytes;

  template <class Message>
  [[nodiscard]] std::span<const Message> events() const {
    return {reinterpret_cast<const Message*>(bytes.data()), size / sizeof(Message)};
  }

  template <class T>
  void write(const T& value) {
    std::memcpy(bytes.data(), &value, sizeof(T));
  }

  template <class T>
  [[nodiscard]] T read(std::size_t offset = 0) const {
    T value;
    std::memcpy(static_cast<void*>(&value), bytes.data() + offset, sizeof(T));
    return value;
  }
};

using ParcelPtr = std::unique_ptr<Parcel>;

}  // namespace weft::detail
