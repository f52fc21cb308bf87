// Quantities as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace weft::detail {

/// "1,234,567"
std::string count_text(std::uint64_t count);

/// "1 thread", "1,024 LPs"
std::string count_text(std::uint64_t count, std::string_view noun);

/// "12.3 M events/s"
std::string rate_text(double events_per_second);

/// "12.3 ms", "4.56 s", "7 min 08 s", "9 h 10 min"
std::string duration_text(double seconds);

/// The share of the handled events that were not undone: "98.7%".
std::string event_efficiency_text(std::uint64_t processed, std::uint64_t rolled_back);

}  // namespace weft::detail
