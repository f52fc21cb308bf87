#include "configured_placement.hpp"

#include <algorithm>
#include <string>

#include <weft/api/errors.hpp>
#include "../../sched/sync/channels.hpp"
#include "cuts.hpp"
#include "linear_order.hpp"

namespace weft::detail {
namespace {

// Ordering takes about 0.2 microseconds per link, so more links than this would delay the start by seconds.
constexpr std::size_t most_links = 4'000'000;
// Assumes that all LPs are equally busy, and that an event costs twice as much if it crosses between workers.
constexpr double links_over_load = 1;
// If less than this share of the links' weight crosses between workers, a better placement would gain nothing.
constexpr double negligible_crossing = 0.01;
// Consecutive LPs are adjacent in memory, so they are kept together unless that is clearly worse.
constexpr double clearly_less = 0.7;

double crossing_weight(std::span<const TrafficGraph::Edge> edges, const Owners& owners) {
  double weight = 0;
  for (const auto& edge : edges) weight += owners.of(edge.from) != owners.of(edge.to) ? edge.weight : 0;
  return weight;
}

}  // namespace

void append_links(const Config& config, unsigned shift, double total, std::vector<TrafficGraph::Edge>& edges) {
  // The weight of a link with no lookahead, relative to that of a link with the longest lookahead.
  constexpr double widest_ratio = 64;
  const Time longest = stop_delay_for(config.lookahead, config.links);
  const auto weight = [&](const Link& link) {
    return longest > 0 ? 1 / std::max(std::max(config.lookahead, link.lookahead) / longest, 1 / widest_ratio)
                       : 1;
  };
  double sum = 0;
  for (const Link& link : config.links) sum += weight(link);
  for (const Link& link : config.links)
    edges.push_back({link.from >> shift, link.to >> shift, static_cast<float>(total * weight(link) / sum)});
}

ConfiguredPlacement::ConfiguredPlacement(const Config& config) : config_(config) {
  if (!config.place) return;
  placed_.emplace(config.lps, config.threads, [&](LpId lp) {
    const unsigned worker = config.place(lp, config.threads);
    if (worker < config.threads) return worker;
    throw ConfigError("place put LP " + std::to_string(lp) + " on worker " + std::to_string(worker) +
                      ", and the workers are numbered 0 to " + std::to_string(config.threads - 1));
  });
}

Owners ConfiguredPlacement::on(WorkerId workers) const {
  if (workers == 1) return {config_.lps, 1};
  if (placed_)
    return {config_.lps, workers, [&](LpId lp) { return placed_->of(lp) * workers / config_.threads; }};
  if (config_.placement == Placement::round_robin)
    return {config_.lps, workers, [&](LpId lp) { return lp % workers; }};
  const bool uses_links = is_automatic() && !config_.links.empty() && config_.links.size() <= most_links &&
                          config_.lps <= most_links && config_.lps > workers;
  return uses_links ? by_links(workers) : Owners(config_.lps, workers);
}

Owners ConfiguredPlacement::by_links(WorkerId workers) const {
  Owners blocks(config_.lps, workers);
  std::vector<TrafficGraph::Edge> edges;
  const double total = links_over_load * config_.lps;
  append_links(config_, 0, total, edges);
  const double across_blocks = crossing_weight(edges, blocks);
  if (across_blocks < negligible_crossing * total) return blocks;

  const TrafficGraph graph(config_.lps, edges);
  const std::vector<float> loads(config_.lps, 1);
  Assignment assignment = cut_order(linear_order(graph, loads), loads, std::vector<double>(workers), &graph);
  refine(assignment, loads, graph);
  Owners linked(config_.lps, workers, 0, std::move(assignment.worker_of));
  const auto lookahead = [&](const Owners& owners) {
    return least_lookahead_between(owners, config_.lookahead, config_.links);
  };
  const bool is_better =
      crossing_weight(edges, linked) < clearly_less * across_blocks && lookahead(linked) >= lookahead(blocks);
  return is_better ? linked : blocks;
}

}  // namespace weft::detail
