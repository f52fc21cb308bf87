// An event as the engine holds it: a 32-byte header and a few bytes of payload, passed by value.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

/// The low bits of a serial. Among messages with the same stamp, anti-messages sort first, then a cancellation,
/// and then the timer that it cancels.
enum class Kind : std::uint8_t { cancellation = 4, event = 5, timer = 6 };
inline constexpr std::uint64_t positive_bit = 4;

struct Header {
  Time time;
  std::uint64_t tiebreak;
  LpId sender;
  LpId target;
  std::uint64_t serial;

  [[nodiscard]] bool is(Kind kind) const { return serial % serial_stride == static_cast<std::uint64_t>(kind); }
  [[nodiscard]] bool is_anti() const { return (serial & positive_bit) == 0; }
  /// Whether this is an anti-message or a cancellation.
  [[nodiscard]] bool is_withdrawal() const { return serial % serial_stride <= positive_bit; }
};

constexpr std::uint64_t serial_of(std::uint64_t earlier_sends, Kind kind) {
  return earlier_sends * serial_stride + static_cast<std::uint64_t>(kind);
}

/// The payload sizes for which the queues are explicitly instantiated in the library.
#define WEFT_DETAIL_FOR_EACH_PAYLOAD_SIZE(apply) \
  apply(0) apply(8) apply(16) apply(24) apply(32) apply(64) apply(96)

inline constexpr std::size_t largest_payload = 96;

constexpr std::size_t payload_size_for(std::size_t bytes) {
  const std::size_t granule = bytes <= 32 ? 8 : 32;
  return (bytes + granule - 1) / granule * granule;
}

template <std::size_t Bytes>
struct Envelope : Header {
  std::array<std::byte, Bytes> payload;
};

template <>
struct Envelope<0> : Header {};

/// Copies a message field by field, because it may have just been written. A wider load cannot be forwarded
/// from several narrower stores, and would stall until they had all reached the cache.
[[gnu::always_inline]] inline void copy_fresh(Header& to, const Header& from) {
  const volatile Header& header = from;  // So that the compiler does not merge the loads.
  to.time = header.time;
  to.tiebreak = header.tiebreak;
  to.sender = header.sender;
  to.target = header.target;
  to.serial = header.serial;
}

template <std::size_t Bytes>
[[gnu::always_inline]] inline void copy_fresh(Envelope<Bytes>& to, const Envelope<Bytes>& from) {
  copy_fresh(static_cast<Header&>(to), from);
  if constexpr (Bytes > 0) to.payload = from.payload;
}

/// Like `copy_fresh`, but for a message that the compiler should be free to keep in registers.
template <std::size_t Bytes>
[[gnu::always_inline]] inline Envelope<Bytes> copy_by_field(const Envelope<Bytes>& from) {
  Envelope<Bytes> copy;
  volatile Header& header = copy;
  header.time = from.time;
  header.tiebreak = from.tiebreak;
  header.sender = from.sender;
  header.target = from.target;
  header.serial = from.serial;
  if constexpr (Bytes > 0) copy.payload = from.payload;
  return copy;
}

/// An anti-message has the same bytes as the message that it cancels, except for the sign bit. A re-executed
/// event may send the same stamp with another target or payload, so matching compares all the bytes. Messages
/// that agree in all bytes are interchangeable.
template <std::size_t Bytes>
Envelope<Bytes> opposite(Envelope<Bytes> message) {
  message.serial ^= positive_bit;
  return message;
}

template <std::size_t Bytes>
bool annihilates(const Envelope<Bytes>& anti_message, const Envelope<Bytes>& message) {
  const bool same_header = (anti_message.serial ^ positive_bit) == message.serial &&
                           anti_message.sender == message.sender && anti_message.target == message.target &&
                           anti_message.time == message.time && anti_message.tiebreak == message.tiebreak;
  if constexpr (Bytes == 0) {
    return same_header;
  } else {
    return same_header && std::memcmp(anti_message.payload.data(), message.payload.data(), Bytes) == 0;
  }
}

}  // namespace weft::detail
