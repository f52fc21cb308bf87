// Weft's statistics as results. A figure that there are too few values for is null.
#pragma once

#include <weft/api/statistics.hpp>
#include "../formats/json/value.hpp"

namespace weft::detail {

Value figure(double number);

// From what a user's reader of results gives, for a run that has lasted until `end`.
Value result_value(const Tally& tally, Time end);
Value result_value(const TimeAverage& average, Time end);
Value result_value(const Histogram& histogram, Time end);
Value result_value(const auto& plain, Time /*end*/) { return plain_value(plain); }

}  // namespace weft::detail
