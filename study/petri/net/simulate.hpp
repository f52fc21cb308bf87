// Runs a net as a Weft model. The marking is an LP's state, and the end of a timed firing is an event.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "marking.hpp"

namespace weft::detail::petri {

struct NetSettings {
  std::uint64_t seed = 1;
  std::optional<Time> end{};  ///< If empty, the net runs until nothing can fire.
  /// Called whenever no more transitions can fire at the current time, and periodically during a long chain of
  /// firings. If it returns false, the run stops.
  std::function<bool(Time now, const Marking&)> watch{};
};

/// Statistics of the completed firings of one transition.
struct FiringCount {
  std::uint64_t count = 0;
  Time busy = 0;  ///< The sum of their delays.
  Time last_end = 0;
};

struct NetResult {
  std::vector<FiringCount> firings;  ///< For each transition.
  bool was_stopped = false;
};

/// Throws as `check_arcs` and `Simulation::run` do.
NetResult simulate(const Net& net, const NetSettings& settings = {});

}  // namespace weft::detail::petri
