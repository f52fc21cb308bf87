// What a checkpoint was refused with.
#pragma once

#include <gmock/gmock.h>

#include "sampler.hpp"

namespace weft::test {

using testing::HasSubstr;

std::string refusal_of(const auto& work) {
  try {
    work();
  } catch (const CheckpointError& error) {
    return error.what();
  }
  return "nothing was refused";
}

inline std::string refusal_to_load(const std::string& bytes, const Config& config = Sampler::config()) {
  return refusal_of([&] { load_bytes(Sampler{}, config, bytes); });
}

}  // namespace weft::test
