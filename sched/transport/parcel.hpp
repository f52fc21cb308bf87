// What travels between workers: a batch of events by value, or one message of a protocol.
#pragma once

#include <cstddef>
#include <cstring>
#include <memory>
#include <new>
#include <span>

#include "../../base/cache_line.hpp"
#include "../../gvt/algorithm.hpp"

namespace weft::detail {

/// The header of a cache-aligned block of memory. The contents follow it.
struct Parcel {
  enum class Content : std::uint8_t { events, gvt_message, null_message };
  /// With many workers, most parcels are short, and so have this size.
  static constexpr std::size_t smallest_block = 512;

  Parcel* next = nullptr;  ///< The link in an inbox that is a list.
  Label label;
  std::uint32_t size = 0;  ///< Bytes of contents.
  Content content = Content::events;
  std::uint8_t size_class = 0;  ///< The block has 2^size_class bytes.
  std::uint16_t to = 0;         ///< The destination, while the parcel is in transit to another rank.

  [[nodiscard]] std::byte* bytes() { return reinterpret_cast<std::byte*>(this + 1); }
  [[nodiscard]] const std::byte* bytes() const { return reinterpret_cast<const std::byte*>(this + 1); }

  template <class Message>
  [[nodiscard]] std::span<const Message> events() const {
    return {reinterpret_cast<const Message*>(bytes()), size / sizeof(Message)};
  }

  template <class T>
  [[nodiscard]] T read() const {
    T value;
    std::memcpy(static_cast<void*>(&value), bytes(), sizeof(T));
    return value;
  }
};

struct FreeParcel {
  void operator()(Parcel* parcel) const { ::operator delete(parcel, std::align_val_t{cache_line}); }
};
using ParcelPtr = std::unique_ptr<Parcel, FreeParcel>;

}  // namespace weft::detail
