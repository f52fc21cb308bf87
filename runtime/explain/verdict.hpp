// Puts the figures of an explanation into words.
#pragma once

#include <string>

#include "scaling_model.hpp"

namespace weft::detail {

/// The bottleneck of `forecast`, and what would help. Empty if it has none.
std::string advice_for(const ScalingForecast& forecast, const Explanation& figures, const ScalingModel& model);

/// `row` is the one of `figures.scaling` that the verdict is about.
std::string verdict_on(const Explanation::Scaling& row, const Explanation& figures, const ScalingModel& model);

}  // namespace weft::detail
