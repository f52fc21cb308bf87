// Bytes that a PHOLD event carries, and that its receiver can check.
#pragma once

#include <cstdint>
#include <ostream>
#include <type_traits>
#include <vector>

#include <weft/weft.hpp>

namespace weft::detail {

/// The bytes follow from the sender, the receiver and the time of arrival, so they cost no random draw and a
/// payload that is damaged or joined to the wrong event is noticed.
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

  /// Throws `std::runtime_error` unless this is what the constructor makes of the same arguments.
  void check(std::uint32_t size, const Label& label) const;

 private:
  std::vector<std::uint8_t> bytes_;
};

/// The event of PHOLD without a payload.
struct NoPayload {};

/// A trace does not depend on whether there are payloads.
template <class Cargo>
  requires std::is_same_v<Cargo, Payload> || std::is_same_v<Cargo, NoPayload>
std::ostream& operator<<(std::ostream& out, const Cargo& /*event*/) {
  return out << "token";
}

}  // namespace weft::detail
