#include "digest.hpp"

#define XXH_INLINE_ALL  // So that programs need not link xxHash.
#include <xxhash.h>

namespace weft::detail {

std::uint64_t digest_of(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

struct Digest::State {
  alignas(XXH3_state_t) unsigned char bytes[sizeof(XXH3_state_t)];

  XXH3_state_t* get() { return reinterpret_cast<XXH3_state_t*>(bytes); }
};

Digest::Digest() : state_(std::make_unique<State>()) { XXH3_64bits_reset(state_->get()); }
Digest::~Digest() = default;

void Digest::add(std::string_view bytes) { XXH3_64bits_update(state_->get(), bytes.data(), bytes.size()); }

std::uint64_t Digest::value() const { return XXH3_64bits_digest(state_->get()); }

}  // namespace weft::detail
