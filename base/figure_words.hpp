// Measured figures as people read them, for the library, which has no formatting library.
#pragma once

#include <cstdint>
#include <string>

namespace weft::detail {

/// Three significant digits, or all those before the point: "2.65", "0.0123", "12345".
std::string rounded_words(double value);

/// "37.7%" for 0.377.
std::string share_words(double share);

/// "25 ns", "1.5 us", "12.3 ms", "4.56 s"
std::string seconds_words(double seconds);

/// "LP 7", or with a name "LP 7 (hub)".
std::string lp_words(std::uint32_t lp, const std::string& name);

}  // namespace weft::detail
