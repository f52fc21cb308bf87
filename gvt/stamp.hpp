// Virtual time. GVT is a position in the whole event order, and not only a time. So it can advance through a
// chain of zero-delay events, or through many events with the same time.
#pragma once

#include <cstdint>
#include <limits>

#include <weft/api/basics.hpp>

namespace weft::detail {

using WorkerId = std::uint32_t;
using Nanoseconds = std::int64_t;

inline constexpr Time never = std::numeric_limits<Time>::infinity();

/// A tiebreak orders the events of one time. Its low byte is the priority, shifted to 0..255. The rest is 1
/// plus the microstep, which is the number of sends without delay that led to the event. Tiebreaks below
/// `first_tiebreak` belong to the calls of `init`.
inline constexpr std::uint64_t first_tiebreak = 256;

/// A serial is the sender's count of earlier sends, shifted left to leave room for the kind of message.
inline constexpr std::uint64_t serial_stride = 8;

/// A position in the event order: (time, microstep, priority, sender, sender's count of earlier sends).
struct Stamp {
  Time time = 0;
  std::uint64_t tiebreak = 0;
  LpId sender = 0;
  std::uint64_t serial = 0;

  friend bool operator==(const Stamp&, const Stamp&) = default;
};

inline constexpr Stamp end_of_time{never, 0, 0, 0};

/// The event order, for stamps and for anything else that has their four fields.
template <class A, class B>
constexpr bool before(const A& a, const B& b) {
  if (a.time != b.time) [[likely]] {
    return a.time < b.time;
  }
  if (a.tiebreak != b.tiebreak) return a.tiebreak < b.tiebreak;
  if (a.sender != b.sender) return a.sender < b.sender;
  return a.serial < b.serial;
}

constexpr Stamp earlier(const Stamp& a, const Stamp& b) { return before(b, a) ? b : a; }
constexpr Stamp later(const Stamp& a, const Stamp& b) { return before(a, b) ? b : a; }

/// The position that an event shares with its anti-message and its cancellation.
template <class Message>
constexpr Stamp stamp_of(const Message& message) {
  return {message.time, message.tiebreak, message.sender, message.serial & ~(serial_stride - 1)};
}

/// The position before every event at `time`, and after every `init`.
constexpr Stamp start_of(Time time) { return time == never ? end_of_time : Stamp{time, first_tiebreak, 0, 0}; }

/// The position after every event at `time`. No chain of microsteps is long enough to reach it.
constexpr Stamp end_of(Time time) {
  return time == never ? end_of_time : Stamp{time, std::uint64_t{1} << 62, 0, 0};
}

/// A position after `stamp` and all its messages, and before every later one. No event has it.
constexpr Stamp successor(const Stamp& stamp) {
  return {stamp.time, stamp.tiebreak, stamp.sender, stamp.serial + serial_stride - 1};
}

/// The lowest tiebreak of the microstep that follows the microstep of `tiebreak`.
constexpr std::uint64_t next_microstep(std::uint64_t tiebreak) { return (tiebreak | (first_tiebreak - 1)) + 1; }

/// The earliest possible position of a message that is sent by an event at or after `cause`.
constexpr Stamp end_of_microstep(const Stamp& cause) {
  return cause.time == never ? end_of_time : Stamp{cause.time, next_microstep(cause.tiebreak), 0, 0};
}

}  // namespace weft::detail
