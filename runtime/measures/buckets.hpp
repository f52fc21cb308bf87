// A histogram's bucket is one 64-bit word, with its key in the high bits and its count in the low bits.
#pragma once

#include <cstdint>

namespace weft::detail {

inline constexpr int count_bits = 46;  // The key has a sign, an exponent and six bits of mantissa.
inline constexpr std::uint64_t most_values = (std::uint64_t{1} << count_bits) - 1;
inline constexpr std::uint64_t bucket_keys = std::uint64_t{1} << (64 - count_bits);

constexpr std::uint64_t key_in(std::uint64_t bucket) { return bucket >> count_bits; }

}  // namespace weft::detail
