// Measures one sequential run, and explains it.
#pragma once

#include <functional>
#include <vector>

#include <weft/api/explanation.hpp>
#include "inspection.hpp"
#include "work_clock.hpp"

namespace weft::detail {

/// The settings of the run that is measured.
Config config_for_explaining(Config config);

/// The parallel runs that an explanation is about.
struct ScalingQuestion {
  std::vector<unsigned> threads{};  ///< In rising order.
  unsigned chosen_threads = 0;      ///< Those that the verdict is for. 0: the fewest that have a bottleneck.
  Placement placement = Placement::automatic;
  std::function<unsigned(LpId lp, unsigned workers)> place{};
};

/// `config` is as its user gave it. Throws `ConfigError`.
ScalingQuestion question_of(const Config& config);

/// `run` carries out the run. The simulation has been built with `config_for_explaining`, and has not run yet.
Explanation explain_run(const Inspection& simulation, const ScalingQuestion& question,
                        const std::function<Result()>& run, const WorkClock& clock = {});

}  // namespace weft::detail
