#include "spin.hpp"

#include <chrono>

namespace weft::detail {

void spin(std::uint64_t nanoseconds) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + std::chrono::nanoseconds(nanoseconds);
  while (Clock::now() < deadline) {
  }
}

}  // namespace weft::detail
