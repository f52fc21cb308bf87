// What resources, stores, levels and conditions measure, from time 0 or from the last reset.
#pragma once

#include <cstdint>

#include <weft/api/statistics.hpp>

namespace weft {

struct QueueStatistics {
  TimeAverage length;
  Tally wait;  ///< Of the requests that were served, including those that did not have to wait.
  std::uint64_t abandoned = 0;  ///< The requests that left the queue without being served.
};

struct ResourceStatistics {
  /// The mean share of the capacity that was in use, up to `now`.
  [[nodiscard]] double utilization(Time now) const { return in_use.mean(now) / capacity; }

  double capacity = 1;
  TimeAverage in_use;
  QueueStatistics queue;
  std::uint64_t preempted = 0;
};

/// Of a `Store` or a `Level`.
struct StockStatistics {
  /// The mean share of the capacity that was filled, up to `now`. It is 0 if the capacity is infinite.
  [[nodiscard]] double utilization(Time now) const { return content.mean(now) / capacity; }

  double capacity = 0;
  TimeAverage content;
  QueueStatistics puts;
  QueueStatistics gets;
};

}  // namespace weft
