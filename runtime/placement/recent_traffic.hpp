// A sample of a few thousand recent events, on which any placement can be evaluated in microseconds.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "../../sched/load_samples.hpp"
#include "../../sched/partition/owners.hpp"
#include "../../sched/partition/traffic_samples.hpp"
#include "placement_quality.hpp"
#include "traffic_graph.hpp"

namespace weft::detail {

/// The time that a worker has spent on its LPs, in any unit, and a sample of the LPs that it was spent on.
struct WorkerLoad {
  double time = 0;
  std::span<const LoadSample> samples{};
};

/// The extra cost of an event that crosses between workers, relative to its cost otherwise. Its target LP
/// handles `target_share` of all events.
using CrossingCost = std::function<double(Time delay, double target_share)>;

/// The time to copy an LP's state, in nanoseconds. It is 0, or the function is empty, if that is unknown.
using CopyTime = std::function<double(LpId)>;

class RecentTraffic {
 public:
  RecentTraffic() = default;
  /// `samples` has one in `stride` of the sends that were made while `events` events were handled. Timers count
  /// as events, but not as sends.
  RecentTraffic(std::span<const TrafficSample> samples, double events, double stride, double events_per_time,
                const CrossingCost& crossing_cost, const CopyTime& copy_time);

  /// Fills in everything but the lookahead. `imbalance` covers only short-term fluctuations.
  [[nodiscard]] PlacementQuality judge(const Owners& placement, const Owners& present) const;
  /// The busiest worker's number of events divided by the mean, after subtracting the sampling noise.
  [[nodiscard]] double imbalance(const Owners& placement) const;

  /// The share of the load in each group of 2^`shift` LPs. `order` has the groups as they are going to be cut
  /// for `workers`. `measured` has an entry for each `present` worker, or none.
  [[nodiscard]] std::vector<float> loads(std::span<const Vertex> order, unsigned shift, WorkerId workers,
                                         const Owners& present, std::span<const WorkerLoad> measured) const;

  /// The samples as a graph whose vertices are `groups` groups of 2^`shift` LPs. Its weights are shares of the
  /// load.
  [[nodiscard]] TrafficGraph graph(Vertex groups, unsigned shift) const;

  /// The share of the events whose target's group of 2^`shift` LPs, out of `lps`, is also a target in `others`.
  [[nodiscard]] double share_of_targets_in(std::span<const TrafficSample> others, LpId lps,
                                           unsigned shift) const;

  /// The share of the events that an LP sends to another.
  [[nodiscard]] double between_lps() const;

 private:
  struct Sample {
    LpId sender;
    LpId target;
    float delay;         // Measured in events: how many the whole model handles during the delay.
    float target_share;  // The target LP's share of all events.
    float crossing_cost;
    float copy_time;      // Of the target's state.
    std::uint32_t slice;  // The slice of simulated time that the sample falls in.
  };

  [[nodiscard]] std::vector<float> counted_loads(std::span<const Vertex> order, unsigned shift,
                                                 WorkerId workers) const;

  std::vector<Sample> samples_;
  double weight_ = 0;  // The share of all events that one sample represents.
  std::uint32_t slices_ = 1;
};

}  // namespace weft::detail
