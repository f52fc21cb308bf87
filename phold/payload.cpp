#include "payload.hpp"

#include <bit>
#include <numeric>
#include <stdexcept>

namespace weft::detail {
namespace {

std::uint8_t first_byte(const Payload::Label& label) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  const std::uint64_t route = (std::uint64_t{label.sender} << 32U) | label.receiver;
  const std::uint64_t mixed =
      ((route * golden_ratio) ^ std::bit_cast<std::uint64_t>(label.arrival)) * golden_ratio;
  return static_cast<std::uint8_t>(mixed >> 56U);
}

}  // namespace

Payload::Payload(std::uint32_t size, const Label& label) : bytes_(size) {
  std::iota(bytes_.begin(), bytes_.end(), first_byte(label));
}

void Payload::check(std::uint32_t size, const Label& label) const {
  std::uint8_t expected = first_byte(label);
  std::uint8_t difference = 0;
  for (const std::uint8_t byte : bytes_) difference |= static_cast<std::uint8_t>(byte ^ expected++);
  if (bytes_.size() != size || difference != 0)
    throw std::runtime_error("the payload is not the one that was sent");
}

}  // namespace weft::detail
