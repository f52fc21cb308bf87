// How a model's work is spread over its LPs, which lets a prediction charge unequal costs for events.
#pragma once

#include <functional>
#include <vector>

#include <weft/api/config.hpp>
#include <weft/api/result.hpp>

namespace weft::detail {

/// The LPs are divided into equal ranges, with one weight for each.
struct LoadProfile {
  /// The cost of an event divided by the mean cost. Empty if all are about the same.
  std::vector<double> weights;
};

/// Times the handlers in sequential runs, which `run` executes with a variation of `config`. `event_cost` is
/// the mean cost of an event, including the engine's part.
LoadProfile profile_load(double event_cost, const Config& config,
                         const std::function<Result(const Config&)>& run);

/// Gives the virtual machine of `config` those weights, and has Weft tune the run as it would on real threads.
/// `resolved` is `config` as a simulation resolves it.
void apply_profile(const LoadProfile& profile, const Config& resolved, Config& config);

}  // namespace weft::detail
