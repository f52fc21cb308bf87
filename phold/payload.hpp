// Bytes that a PHOLD event carries, and that its receiver can check.
#pragma once

#include <cstdint>
#include <ostream>
#include <type_traits>
#include <vector>

#include <weft/weft.hpp>

namespace weft::detail {

/// The bytes are computed from the sender, the receiver and the arrival time. So they need no random numbers,
/// and the receiver can detect a payload that is corrupt or attached to the wrong event.
class Payload {
 public:
  struct Label {
    LpId sender = 0;
    LpId receiver = 0;
    Time arrival = 0;
  };

  Payload() = default;
  Payload(std::uint32_t size, const Label& label);

  std::vector<std::uint8_t>& bytes() { return bytes_; }

  /// Throws `std::runtime_error` unless the payload equals one constructed from the same arguments.
  void check(std::uint32_t size, const Label& label) const;

 private:
  std::vector<std::uint8_t> bytes_;
};

/// The event of PHOLD without a payload.
struct NoPayload {};

/// Both event types print the same text, so that a trace does not depend on whether there are payloads.
template <class EventType>
  requires std::is_same_v<EventType, Payload> || std::is_same_v<EventType, NoPayload>
std::ostream& operator<<(std::ostream& out, const EventType& /*event*/) {
  return out << "token";
}

}  // namespace weft::detail
