// Stands in for the computation that a real model does in an event.
#pragma once

#include <cstdint>

namespace weft::detail {

/// Keeps the CPU busy for that much wall-clock time.
void spin(std::uint64_t nanoseconds);

}  // namespace weft::detail
