// The hash from which the suite's models make their digests and their load.
#pragma once

#include <cstdint>

namespace weft::suite {

/// SplitMix64.
inline std::uint64_t mix(std::uint64_t z) {
  z += 0x9E3779B97F4A7C15ULL;
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL;
  return z ^ (z >> 31);
}

/// Stands for a handler's own computing: about 2 ns a round.
inline std::uint64_t work(std::uint64_t z, int rounds) {
  while (rounds-- > 0) z = mix(z);
  return z;
}

}  // namespace weft::suite
