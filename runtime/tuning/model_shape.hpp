// What the engine and the tuner need to know of a model's types.
#pragma once

#include <cstddef>

namespace weft::detail {

struct ModelShape {
  std::size_t lp_bytes;
  std::size_t event_bytes;
  bool owns_heap;  ///< Its values may hold memory that the engine cannot see.
  bool may_speculate = true;
  bool event_owns_heap = false;
  bool saves_periodically = false;  ///< Its states are too expensive to be copied with every event.
  bool observes = false;            ///< It has `observe`.
};

}  // namespace weft::detail
