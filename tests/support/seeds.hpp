// Runs a property for many seeds.
//
// WEFT_SEEDS=N runs N seeds in place of a test's own number; WEFT_FIRST_SEED=S starts at S. So a failure that
// names its seed is replayed by WEFT_FIRST_SEED=S WEFT_SEEDS=1.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <cstdlib>
#include <string>

namespace weft::test {

#ifdef WEFT_SANITIZED
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

/// A sanitized build is ten times slower, so it does a tenth of a long test's work.
constexpr std::int64_t scaled(std::int64_t work) { return is_sanitized ? (work + 9) / 10 : work; }

inline std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

/// Stops at the first seed that fails.
template <class Property>
void for_seeds(std::int64_t count, Property property) {
  const std::uint64_t first = from_environment("WEFT_FIRST_SEED", 0);
  const std::uint64_t end = first + from_environment("WEFT_SEEDS", scaled(count));
  for (std::uint64_t seed = first; seed < end && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("replay with WEFT_FIRST_SEED=" + std::to_string(seed) + " WEFT_SEEDS=1");
    EXPECT_NO_THROW(property(seed));
  }
}

}  // namespace weft::test
