// A 64-bit hash of a sequence of bytes. It is XXH3, whose values are the same on every platform and in every
// version.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

namespace weft::detail {

std::uint64_t digest_of(std::string_view bytes, std::uint64_t seed = 0);

/// The same hash, computed incrementally.
class Digest {
 public:
  Digest();
  ~Digest();

  void add(std::string_view bytes);
  [[nodiscard]] std::uint64_t value() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weft::detail
