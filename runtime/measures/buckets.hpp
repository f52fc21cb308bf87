// A histogram's bucket is one word: its key, and then its count.
#pragma once

#include <cstdint>

namespace weft::detail {

inline constexpr int count_bits = 46;  // The rest are a sign, an exponent and six binary places.
inline constexpr std::uint64_t most_values = (std::uint64_t{1} << count_bits) - 1;
inline constexpr std::uint64_t bucket_keys = std::uint64_t{1} << (64 - count_bits);

constexpr std::uint64_t key_in(std::uint64_t bucket) { return bucket >> count_bits; }

}  // namespace weft::detail
