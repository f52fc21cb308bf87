// Runs a net as a model of Weft's: the marking is an LP's state, and the end of a timed firing is an event.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "marking.hpp"

namespace weft::detail::petri {

struct NetSettings {
  std::uint64_t seed = 1;
  std::optional<Time> end{};  ///< None: until nothing can fire.
  /// Called whenever all has fired that can at once, and now and then during a long chain of firings. If it
  /// returns false, the run stops.
  std::function<bool(Time now, const Marking&)> watch{};
};

/// Of the firings of one transition that have ended.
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
