#include "partitioner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "../../sched/sync/channels.hpp"
#include "cuts.hpp"
#include "layered_order.hpp"
#include "linear_order.hpp"

namespace weft::detail {
namespace {

// The samples for evaluating a placement. They give a standard error of 2% for two workers, and of 12% for
// many.
constexpr std::size_t fewest_samples = 2048;
constexpr std::size_t samples_per_worker = 64;
constexpr std::size_t most_samples = 16384;

// Layouts by LP number work on groups of LPs. A group is at most 1/64 of a worker's LPs, and there are few
// enough groups for the table of owners to stay in the cache.
constexpr LpId fewest_groups = 4096;
constexpr LpId groups_per_worker = 64;
constexpr unsigned range_bits = 5;  // Each interleaved layout has 32 times as many ranges as the one before.

// The cost of ordering by traffic, per sampled event between two LPs. Measured on clusters, grids and stars.
constexpr Nanoseconds time_per_edge = 120;
constexpr std::size_t bytes_per_edge = 160;
// With six edges per LP, the cuts of those graphs come close to the best ones. With three, about one more event
// in a hundred crosses between workers.
constexpr std::size_t edges_per_group = 6;
constexpr std::size_t fewest_edges_per_group = 3;
constexpr std::size_t fewest_edges = 2048;
constexpr std::size_t most_edges = 600'000;  // An interrupt has to wait for the ordering.
// If the load is steady, about nine in ten earlier events went to groups that are in the samples for an order.
constexpr double steady_share = 0.75;
// A new order is made only from four times as many edges as the previous one. All earlier orders together then
// cost a third as much as the last.
constexpr std::size_t growth = 4;

LpId groups_of(LpId lps, unsigned shift) { return ((lps - 1) >> shift) + 1; }
unsigned shift_for(LpId lps, std::size_t most_groups) { return std::bit_width((lps - 1) / most_groups); }

// Removes `count` evenly spaced samples, and returns them.
std::vector<TrafficSample> take_evenly(std::vector<TrafficSample>& samples, std::size_t count) {
  std::vector<TrafficSample> taken;
  taken.reserve(count);
  std::size_t kept = 0;
  for (std::size_t at = 0; at < samples.size(); ++at) {
    if (taken.size() * samples.size() <= at * count && taken.size() < count) {
      taken.push_back(samples[at]);
    } else {
      samples[kept++] = samples[at];
    }
  }
  samples.resize(kept);
  return taken;
}

}  // namespace

std::size_t Partitioner::usual_samples() const {
  return std::clamp(samples_per_worker * config_.threads, fewest_samples, most_samples);
}

// A placement is evaluated on samples that were not used to make it. Otherwise it would seem better than it is.
void Partitioner::observe(Observation observation) {
  std::vector<TrafficSample>& samples = observation.samples;
  const std::size_t all = samples.size();
  const std::size_t judged = std::min(usual_samples(), planned_ ? all / 2 : all);
  const std::vector<TrafficSample> held_out = take_evenly(samples, judged);
  const double thinning = judged > 0 ? static_cast<double>(all) / static_cast<double>(judged) : 1;
  // An order from one moment says little about the next if the load moves, as a wave does.
  if (planned_ && !planned_->uses_links &&
      recent_.share_of_targets_in(samples, config_.lps, planned_->shift) < steady_share) {
    ordered_edges_ = planned_->edges;  // The next attempt samples for longer.
    planned_.reset();
  }
  recent_ = {held_out,
             observation.events,
             thinning * observation.stride,
             observation.events_per_time,
             observation.crossing_cost,
             observation.copy_time};
  if (planned_) {
    // The workers go on sampling until they pause, so there may be many more samples than were planned.
    take_evenly(samples, samples.size() - std::min(samples.size(), planned_->samples));
    order_by_traffic(*planned_, observation);
  }
  planned_.reset();
}

std::optional<std::size_t> Partitioner::plan_ordering(Nanoseconds time, std::size_t memory) {
  planned_.reset();
  const double between_lps = recent_.between_lps();
  if (!configured_.is_automatic() || between_lps == 0) return std::nullopt;
  // A model that mostly sends to itself needs many samples for each edge.
  const double bytes = bytes_per_edge + 4 * sizeof(TrafficSample) / between_lps;
  const std::size_t affordable = std::min({most_edges, static_cast<std::size_t>(time / time_per_edge),
                                           static_cast<std::size_t>(static_cast<double>(memory) / bytes)});
  const std::size_t links = config_.links.size();
  const bool uses_links = links > 0 && links + config_.lps <= affordable;
  const std::size_t enough = std::max(fewest_edges, uses_links ? 0 : edges_per_group * config_.lps);
  const std::size_t least = std::max(fewest_edges, uses_links ? 0 : fewest_edges_per_group * config_.lps);
  // Grouping helps only if consecutive LPs behave alike. That is a guess, so it gets only part of the time
  // budget.
  const bool needs_groups = affordable < least;
  const std::size_t edges =
      needs_groups ? affordable / growth : std::min(affordable, std::max(enough, growth * ordered_edges_));
  const bool improves = edges >= growth * ordered_edges_ || (!needs_groups && has_ordered_groups_);
  const std::size_t final_edges = has_found_structure_ ? growth * enough : least;
  if (edges < fewest_edges || !improves || ordered_edges_ >= final_edges) return std::nullopt;
  planned_ = {needs_groups ? shift_for(config_.lps, edges / edges_per_group) : 0, uses_links, edges,
              static_cast<std::size_t>(static_cast<double>(edges) / between_lps)};
  return usual_samples() + planned_->samples;
}

Nanoseconds Partitioner::planned_ordering_time() const {
  return planned_ ? time_per_edge * static_cast<Nanoseconds>(planned_->edges) : 0;
}

void Partitioner::order_by_traffic(Ordering ordering, const Observation& observation) {
  const unsigned shift = ordering.shift;
  ordered_edges_ = ordering.edges;
  has_ordered_groups_ = shift > 0;
  const LpId groups = groups_of(config_.lps, shift);
  const double per_sample = 1.0 / static_cast<double>(observation.samples.size() + groups);
  std::vector<float> loads(groups, static_cast<float>(per_sample));
  std::vector<TrafficGraph::Edge> edges;
  edges.reserve(ordering.edges);
  std::vector<bool> has_edge(groups);
  const double lps_per_group = std::ldexp(1.0, static_cast<int>(shift));
  double total = 0;
  for (const TrafficSample& sample : observation.samples)
    loads[sample.target >> shift] += static_cast<float>(per_sample);
  for (const TrafficSample& sample : observation.samples) {
    const Vertex from = sample.sender >> shift;
    const Vertex to = sample.target >> shift;
    if (from == to) continue;
    const double weight = per_sample * observation.crossing_cost(sample.delay, loads[to] / lps_per_group);
    edges.push_back({from, to, static_cast<float>(weight)});
    has_edge[from] = has_edge[to] = true;
    total += weight;
  }
  const std::size_t sampled_edges = edges.size();
  // A weak edge keeps an LP that has no samples next to the LP with the previous number.
  constexpr double weak = 0.01;
  const auto weak_weight = static_cast<float>(weak * total / static_cast<double>(edges.size() + groups));
  for (Vertex group = 1; group < groups; ++group) {
    if (!has_edge[group]) edges.push_back({group - 1, group, weak_weight});
  }
  if (ordering.uses_links) append_links(config_, shift, total, edges);
  TrafficGraph graph(groups, edges);
  // Random traffic takes the longest to order, and no order would help.
  has_found_structure_ = !graph.seems_random();
  if (!has_found_structure_) return;
  graph_ = std::move(graph);
  by_traffic_ = {shift, linear_order(graph_, loads)};
  prefer_layers(std::span(edges).first(sampled_edges));

  // If this order is no better than that by number, the traffic is uniform and more samples would not help.
  constexpr double least_saving = 0.1;
  has_found_structure_ = crossing_between_two(LpLayout::by_traffic) <
                         (1 - least_saving) * crossing_between_two(LpLayout::consecutive);
}

// Replaces the order by traffic with one in layers, if there is one and not many more events would cross.
void Partitioner::prefer_layers(std::span<const TrafficGraph::Edge> edges) {
  constexpr double most_crossing = 1.25;  // Relative to the other order. Events that flow one way are cheaper.
  std::optional<std::vector<Vertex>> layers = layered_order(by_traffic_.groups, edges);
  if (!layers) return;
  const double crossing = crossing_between_two(LpLayout::by_traffic);
  Order by_clusters = std::exchange(by_traffic_, {by_traffic_.shift, std::move(*layers), true});
  if (crossing_between_two(LpLayout::by_traffic) > most_crossing * crossing)
    by_traffic_ = std::move(by_clusters);
}

double Partitioner::crossing_between_two(LpLayout layout) const {
  return propose(2, layout, 0, {Owners(config_.lps, 1), {}}).value().quality.crossing;
}

// An interleaved order has the first group of each range, then the second group of each, and so on. So every
// range is cut in the same way. Its length is based on a power of two, which keeps together LPs whose numbers
// differ by whole rows of a grid, or by whole layers of a circuit.
std::optional<Partitioner::Order> Partitioner::order_by_number(WorkerId workers, LpLayout layout) const {
  const unsigned bits = range_bits * static_cast<unsigned>(layout);
  Order order{shift_for(config_.lps, std::max({fewest_groups, groups_per_worker * workers, workers << bits})),
              {}};
  const LpId groups = groups_of(config_.lps, order.shift);
  if (bits > 0 && (groups / workers) >> (bits - range_bits) < 2) return std::nullopt;
  const LpId range = bits == 0 ? groups : workers * std::bit_floor(std::max(1U, (groups / workers) >> bits));
  order.groups.reserve(groups);
  for (LpId offset = 0; offset < range; ++offset) {
    for (LpId group = offset; group < groups; group += range) order.groups.push_back(group);
  }
  return order;
}

std::optional<Partitioner::Proposal> Partitioner::propose(WorkerId workers, LpLayout layout, double other_load,
                                                          const Present& present) const {
  if (workers == 1 || !configured_.is_automatic()) {
    if (layout != LpLayout::consecutive) return std::nullopt;
    Owners owners = configured_.on(workers);
    const PlacementQuality quality = judge(owners, recent_.imbalance(owners), present.owners);
    return Proposal{std::move(owners), quality};
  }
  const bool follows_traffic = layout == LpLayout::by_traffic;
  const std::optional<Order> by_number = follows_traffic ? std::nullopt : order_by_number(workers, layout);
  if (follows_traffic ? by_traffic_.groups.empty() : !by_number) return std::nullopt;
  const Order& order = by_number ? *by_number : by_traffic_;

  std::vector<double> fixed_loads(workers);
  fixed_loads.front() = other_load;
  const std::vector<float> loads =
      recent_.loads(order.groups, order.shift, workers, present.owners, present.loads);
  // Even in the order by LP number, some positions are better for a cut, such as those between two clusters.
  std::optional<TrafficGraph> sampled;
  if (layout == LpLayout::consecutive) sampled = recent_.graph(static_cast<Vertex>(loads.size()), order.shift);
  const TrafficGraph* const graph = follows_traffic ? &graph_ : sampled ? &*sampled : nullptr;
  Assignment assignment = cut_order(order.groups, loads, std::move(fixed_loads), graph);
  if (follows_traffic && !order.is_layered) refine(assignment, loads, graph_);
  const double imbalance = assignment.imbalance();
  Owners owners(config_.lps, workers, order.shift, std::move(assignment.worker_of));
  const PlacementQuality quality = judge(owners, imbalance, present.owners);
  return Proposal{std::move(owners), quality};
}

PlacementQuality Partitioner::judge(double other_load, const Present& present) const {
  Assignment measured;
  double total = 0;
  for (const WorkerLoad& load : present.loads) total += measured.loads.emplace_back(load.time);
  if (total <= 0) return judge(present.owners, recent_.imbalance(present.owners), present.owners);
  measured.loads.front() += other_load * total;
  return judge(present.owners, measured.imbalance(), present.owners);
}

PlacementQuality Partitioner::judge(const Owners& owners, double imbalance, const Owners& present) const {
  PlacementQuality quality = recent_.judge(owners, present);
  quality.imbalance = std::min<double>(owners.workers(), quality.imbalance * imbalance);
  quality.lookahead = least_lookahead_between(owners, config_.lookahead, config_.links);
  return quality;
}

std::size_t Partitioner::memory() const { return graph_.memory() + by_traffic_.groups.size() * sizeof(Vertex); }

}  // namespace weft::detail
