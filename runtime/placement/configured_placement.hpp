// The placement of the LPs before anything has been measured. It is set explicitly, or derived from the links.
#pragma once

#include <optional>
#include <vector>

#include <weft/api/config.hpp>
#include "../../sched/partition/owners.hpp"
#include "traffic_graph.hpp"

namespace weft::detail {

class ConfiguredPlacement {
 public:
  /// `config` must have been resolved, and must outlive this object. Throws `ConfigError` if `Config::place`
  /// returns an invalid worker.
  explicit ConfiguredPlacement(const Config& config);

  /// Whether the settings leave the placement to Weft.
  [[nodiscard]] bool is_automatic() const {
    return config_.placement == Placement::automatic && !config_.place;
  }

  /// The placement for that many workers. It depends only on the settings, so all ranks compute the same one.
  [[nodiscard]] Owners on(WorkerId workers) const;

 private:
  [[nodiscard]] Owners by_links(WorkerId workers) const;

  const Config& config_;
  std::optional<Owners> placed_;  // What `Config::place` gives for the largest number of workers.
};

/// Appends an edge for each link, between groups of 2^`shift` LPs. Their weights add up to `total`, and a link
/// with a short lookahead gets more than one with a long one.
void append_links(const Config& config, unsigned shift, double total, std::vector<TrafficGraph::Edge>& edges);

}  // namespace weft::detail
