// Proposes placements for a running simulation, from samples of its traffic and its load.
//
// Every placement is an order of the LPs (an `LpLayout`), cut into pieces of equal load. So one order serves
// any number of workers, and balancing only moves the cuts.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "configured_placement.hpp"
#include "recent_traffic.hpp"

namespace weft::detail {

class Partitioner {
 public:
  /// `config` must have been resolved, and must outlive this object. Throws `ConfigError` if `Config::place`
  /// returns an invalid worker.
  explicit Partitioner(const Config& config) : config_(config), configured_(config) {}

  [[nodiscard]] const ConfiguredPlacement& configured() const { return configured_; }
  /// The number of samples that are needed to evaluate a placement.
  [[nodiscard]] std::size_t usual_samples() const;

  struct Observation {
    std::vector<TrafficSample> samples;
    double events = 0;  ///< The number of events that were handled during the sampling.
    double stride = 1;  ///< The number of sends per sample.
    double events_per_time = 0;
    CrossingCost crossing_cost;
    CopyTime copy_time{};
  };
  /// Replaces the previous observation. It also orders the LPs by traffic, if that has been planned.
  void observe(Observation observation);

  /// Plans to order the LPs by traffic, if that fits in `time` and `memory` and would improve on the last
  /// order. Returns the number of events that must be sampled first, or nothing if no ordering is planned.
  std::optional<std::size_t> plan_ordering(Nanoseconds time, std::size_t memory);
  /// An estimate of how long the planned ordering will take, or 0 if none is planned.
  [[nodiscard]] Nanoseconds planned_ordering_time() const;
  void cancel_ordering() { planned_.reset(); }
  /// Notes that the model's behaviour has changed, so even an order from fewer samples might be better.
  void mark_order_stale() { ordered_edges_ = 0; }

  /// How the LPs are placed now. `loads` has an entry for each worker, or none if they have not been measured.
  struct Present {
    const Owners& owners;
    std::span<const WorkerLoad> loads;
  };
  struct Proposal {
    Owners owners;
    PlacementQuality quality;
  };
  /// Proposes a placement with that layout, or returns nothing if the layout is not available. An explicit
  /// placement counts as `consecutive`. `other_load` is extra work of the first worker, as a share of the load
  /// of all LPs.
  [[nodiscard]] std::optional<Proposal> propose(WorkerId workers, LpLayout layout, double other_load,
                                                const Present& present) const;
  [[nodiscard]] PlacementQuality judge(double other_load, const Present& present) const;

  [[nodiscard]] std::size_t memory() const;

 private:
  struct Order {
    unsigned shift = 0;  // Its vertices are groups of 2^`shift` consecutive LPs.
    std::vector<Vertex> groups;
    bool is_layered = false;  // Moving single vertices across a cut would make events flow both ways.
  };

  struct Ordering {
    unsigned shift;
    bool uses_links;
    std::size_t edges;
    std::size_t samples;  // How many samples it takes to get that many edges.
  };

  [[nodiscard]] std::optional<Order> order_by_number(WorkerId workers, LpLayout layout) const;
  void order_by_traffic(Ordering ordering, const Observation& observation);
  void prefer_layers(std::span<const TrafficGraph::Edge> edges);
  [[nodiscard]] double crossing_between_two(LpLayout layout) const;
  [[nodiscard]] PlacementQuality judge(const Owners& owners, double imbalance, const Owners& present) const;

  const Config& config_;
  ConfiguredPlacement configured_;
  RecentTraffic recent_;

  std::optional<Ordering> planned_;
  std::size_t ordered_edges_ = 0;
  bool has_ordered_groups_ = false;   // The last ordering was of groups, and not of single LPs.
  bool has_found_structure_ = false;  // The last order by traffic was clearly better than that by number.
  Order by_traffic_;
  TrafficGraph graph_;  // Its weights are shares of the load.
};

}  // namespace weft::detail
