// The hash function that the suite's models use for their digests and their synthetic work.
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

/// Stands in for a handler's own computation. A round takes about 2 ns.
inline std::uint64_t work(std::uint64_t z, int rounds) {
  while (rounds-- > 0) z = mix(z);
  return z;
}

}  // namespace weft::suite
