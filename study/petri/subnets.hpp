// The variants of Time Warp, as subnets that plug into a block.
#pragma once

#include <span>

#include "scenario.hpp"

namespace weft::detail::petri {

struct Variant {
  const char* name;
  Subnet subnet;
  bool uses_window = true;  ///< Whether `Scenario::window` affects it.
};

/// The first is plain Time Warp.
std::span<const Variant> variants();

}  // namespace weft::detail::petri
