// One way of running a simulation. All modes give the same result.
#pragma once

#include <compare>

#include "../../gvt/stamp.hpp"

namespace weft::detail {

struct ExecutionMode {
  WorkerId workers = 1;
  bool speculates = false;
  bool caller_works = true;  ///< The calling thread is the first worker. Otherwise it only supervises.

  [[nodiscard]] WorkerId threads() const { return workers + (caller_works ? 0 : 1); }
  /// Whether the calling thread runs the simulation alone, with no other thread and no history.
  [[nodiscard]] bool is_alone() const { return workers == 1 && caller_works; }
  /// Whether several workers run without a history. They then reach different times, and cannot be rolled back.
  [[nodiscard]] bool is_conservative() const { return workers > 1 && !speculates; }

  friend auto operator<=>(const ExecutionMode&, const ExecutionMode&) = default;
};

}  // namespace weft::detail
