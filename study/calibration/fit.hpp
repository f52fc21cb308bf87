// Fits costs to measured times.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include <weft/api/virtual_machine.hpp>

namespace weft::detail {

/// For each of several runs, its predicted time under the given costs divided by its measured time.
using TimeRatios = std::function<std::vector<double>(const Costs&)>;

/// Returns `guess` with the `unknown` costs adjusted so that the ratios come close to 1. No cost becomes
/// negative. A cost that the runs say little about stays near its guess, which must be above 0.
Costs fit_costs(const Costs& guess, std::span<double Costs::* const> unknown, const TimeRatios& ratios);

}  // namespace weft::detail
