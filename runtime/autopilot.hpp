// The pilot that goes by measurement: it feeds readings to the tuner, and turns its advice into courses.
#pragma once

#include <memory>

#include "tuning/dealer.hpp"
#include "tuning/pilot.hpp"

namespace weft::detail {

/// The gear in which a simulation starts. `chooses_team`: its settings leave the number of workers to Weft.
Gear first_gear(const Config& config, bool chooses_team, bool model_may_speculate);

/// Null if the settings leave nothing to choose. `config` and `dealer` outlive it.
std::unique_ptr<Pilot> make_autopilot(const Config& config, bool chooses_team, bool model_may_speculate,
                                      Dealer& dealer);

}  // namespace weft::detail
