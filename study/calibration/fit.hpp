// Fits costs to measured times.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include <weft/api/virtual_machine.hpp>

namespace weft::detail {

/// Each of some runs' simulated time over its measured time, under the given costs.
using TimeRatios = std::function<std::vector<double>(const Costs&)>;

/// `guess`, with the `unknown` costs changed so that the ratios come close to 1. None becomes negative, and one
/// that the runs say little about stays near its guess, which must be above 0.
Costs fit_costs(const Costs& guess, std::span<double Costs::* const> unknown, const TimeRatios& ratios);

}  // namespace weft::detail
