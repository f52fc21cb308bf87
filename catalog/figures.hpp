// Converts Weft's statistics to result values. A statistic with too few values is null.
#pragma once

#include <concepts>
#include <utility>

#include <weft/api/statistics.hpp>
#include "../formats/json/value.hpp"
#include "../process/queueing/statistics.hpp"

namespace weft::detail {

Value figure(double number);

// Converts what a user's result function returns, for a run that has lasted until `end`.
Value result_value(const Tally& tally, Time end);
Value result_value(const TimeAverage& average, Time end);
Value result_value(const Histogram& histogram, Time end);
Value result_value(const QueueStatistics& statistics, Time end);
Value result_value(const ResourceStatistics& statistics, Time end);
Value result_value(const StockStatistics& statistics, Time end);
Value result_value(const auto& plain, Time /*end*/) { return plain_value(plain); }

template <class Type>
concept FacilityStatistics = std::same_as<Type, QueueStatistics> || std::same_as<Type, ResourceStatistics> ||
                             std::same_as<Type, StockStatistics>;

/// A resource, a store, a level or a condition stands for its statistics.
template <class Facility>
  requires FacilityStatistics<decltype(std::declval<const Facility&>().statistics())>
Value result_value(const Facility& facility, Time end) {
  return result_value(facility.statistics(), end);
}

}  // namespace weft::detail
