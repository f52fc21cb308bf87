#include "recent_traffic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace weft::detail {
namespace {

// A time slice is at least as long as the widest window, because speculation evens out faster changes of load.
constexpr auto events_per_slice = static_cast<std::size_t>(PlacementQuality::windows.back());
constexpr std::size_t fewest_samples_per_slice = 64;
// A difference counts only beyond this many standard deviations of the sampling noise.
constexpr double significance = 3;

// Pearson's statistic has a mean of its degrees of freedom, and a variance of twice that.
double beyond_noise(double chi_square, double degrees) {
  return std::max(0.0, chi_square - degrees - significance * std::sqrt(2 * degrees));
}

// `counts` has a row for each slice of time, and a column for each worker.
double momentary_imbalance(std::span<const float> counts, std::size_t workers) {
  std::vector<double> rows(counts.size() / workers);
  std::vector<double> columns(workers);
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    rows[cell / workers] += counts[cell];
    columns[cell % workers] += counts[cell];
  }
  const double total = std::max(1.0, std::accumulate(rows.begin(), rows.end(), 0.0));
  double chi_square = 0;
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    const double expected = rows[cell / workers] * columns[cell % workers] / total;
    if (expected > 0) chi_square += (counts[cell] - expected) * (counts[cell] - expected) / expected;
  }
  const auto others = static_cast<double>(workers - 1);
  const double variance = beyond_noise(chi_square, others * static_cast<double>(rows.size() - 1)) / total;
  // The largest of n values lies about sqrt(2 ln n) standard deviations above their mean.
  return 1 + std::sqrt(variance * std::min(others, 2 * std::log(others + 1)));
}

}  // namespace

RecentTraffic::RecentTraffic(std::span<const TrafficSample> samples, double events, double stride,
                             double events_per_time, const CrossingCost& crossing_cost,
                             const CopyTime& copy_time) {
  if (samples.empty()) return;
  weight_ = 1 / std::max(events / stride, static_cast<double>(samples.size()));
  const std::size_t samples_per_slice =
      std::max(fewest_samples_per_slice, static_cast<std::size_t>(events_per_slice / stride));
  std::vector<Time> borders;
  for (std::size_t at = samples_per_slice; at < samples.size(); at += samples_per_slice)
    borders.push_back(samples[at].time);
  std::ranges::sort(borders);
  slices_ = static_cast<std::uint32_t>(borders.size() + 1);

  // Targets are counted in a table indexed by their low bits. Collisions overstate an LP's share by about one
  // part in `counts.size()`, which is too little to matter.
  std::vector<std::uint16_t> counts(std::bit_ceil(16 * samples.size()));
  const auto count_of = [&](LpId lp) -> std::uint16_t& { return counts[lp & (counts.size() - 1)]; };
  for (const TrafficSample& sample : samples) ++count_of(sample.target);
  samples_.reserve(samples.size());
  for (const TrafficSample& sample : samples) {
    const float share = static_cast<float>(count_of(sample.target) - 1) / static_cast<float>(samples.size());
    samples_.push_back(
        {sample.sender, sample.target, static_cast<float>(sample.delay * events_per_time), share,
         sample.sender == sample.target ? 0 : static_cast<float>(crossing_cost(sample.delay, share)),
         share > 0 && copy_time ? static_cast<float>(copy_time(sample.target)) : 0,
         static_cast<std::uint32_t>(std::ranges::upper_bound(borders, sample.time) - borders.begin())});
  }
}

// An event from another worker can be a straggler only if the receiver is ahead of the sender. That is so half
// of the time, and then by half of the window on average. Of the events that the receiver has handled too
// early, those of the straggler's LP are rolled back.
PlacementQuality RecentTraffic::judge(const Owners& placement, const Owners& present) const {
  PlacementQuality quality;
  const double workers = placement.workers();
  std::vector<float> counts(std::size_t{slices_} * placement.workers());
  std::array<decltype(quality.stragglers), 2> by_direction{};
  for (const Sample& sample : samples_) {
    const WorkerId owner = placement.of(sample.target);
    ++counts[std::size_t{sample.slice} * placement.workers() + owner];
    quality.moved += owner != present.of(sample.target) ? 1 : 0;
    const WorkerId sender = placement.of(sample.sender);
    if (owner == sender) continue;
    quality.crossing += weight_;
    for (std::size_t at = 0; at < quality.stragglers.size(); ++at) {
      const double too_early = PlacementQuality::windows[at] / 2 * workers - sample.delay;
      const double stragglers = weight_ / 2 * std::max(0.0, too_early) * sample.target_share;
      by_direction[sender < owner ? 1 : 0][at] += stragglers;
      quality.restoring[at] += stragglers * sample.copy_time;
    }
  }
  // Where events flow one way, the throttles keep the receivers behind, and most stragglers never happen.
  // Expensive LPs also wait for the senders, which then avoids all their stragglers at no cost.
  constexpr double unavoided = 0.05;  // It was between 0.01 and 0.2 on small pipelines.
  for (std::size_t at = 0; at < quality.stragglers.size(); ++at) {
    const auto [less, more] = std::minmax(by_direction[0][at], by_direction[1][at]);
    quality.stragglers[at] = 2 * less + unavoided * (more - less);
    quality.restoring[at] *= less > 0 ? 2 * less / (less + more) : 0;
  }
  quality.moved = samples_.empty() ? 1 : quality.moved / static_cast<double>(samples_.size());
  // The workers begin and end their sampling at different simulated times, which would look like short-term
  // imbalance. So the first and the last slices are left out.
  const std::size_t outer = std::size_t{placement.workers()} * std::max(1U, slices_ / 8);
  if (counts.size() > 2 * outer)
    quality.imbalance =
        momentary_imbalance(std::span(counts).subspan(outer, counts.size() - 2 * outer), placement.workers());
  return quality;
}

double RecentTraffic::imbalance(const Owners& placement) const {
  std::vector<double> counts(placement.workers());
  for (const Sample& sample : samples_) ++counts[placement.of(sample.target)];
  const double mean = std::max(1.0, static_cast<double>(samples_.size()) / placement.workers());
  return std::max(1.0, (std::ranges::max(counts) - significance * std::sqrt(mean)) / mean);
}

TrafficGraph RecentTraffic::graph(Vertex groups, unsigned shift) const {
  std::vector<TrafficGraph::Edge> edges;
  edges.reserve(samples_.size());
  for (const Sample& sample : samples_)
    edges.push_back(
        {sample.sender >> shift, sample.target >> shift, static_cast<float>(weight_ * sample.crossing_cost)});
  return {groups, edges};
}

double RecentTraffic::share_of_targets_in(std::span<const TrafficSample> others, LpId lps,
                                          unsigned shift) const {
  std::vector<bool> occurs((lps >> shift) + std::size_t{1});
  for (const TrafficSample& other : others) occurs[other.target >> shift] = true;
  const auto found =
      std::ranges::count_if(samples_, [&](const Sample& sample) { return occurs[sample.target >> shift]; });
  return samples_.empty() ? 1 : static_cast<double>(found) / static_cast<double>(samples_.size());
}

double RecentTraffic::between_lps() const {
  const auto is_to_another = [](const Sample& sample) { return sample.sender != sample.target; };
  return weight_ * static_cast<double>(std::ranges::count_if(samples_, is_to_another));
}

// Cutting by the raw counts would turn sampling noise into imbalance. So the counts are trusted only as far as
// the pieces of the order differ by more than that noise. The rest of the load is spread evenly.
std::vector<float> RecentTraffic::counted_loads(std::span<const Vertex> order, unsigned shift,
                                                WorkerId workers) const {
  std::vector<float> loads(order.size());
  for (const Sample& sample : samples_) ++loads[sample.target >> shift];
  const double total = std::max(1.0, static_cast<double>(samples_.size()));
  const double mean = total / static_cast<double>(order.size());

  constexpr std::size_t fewest_pieces = 16;
  const std::size_t pieces = std::min(order.size(), std::max<std::size_t>(fewest_pieces, workers));
  double chi_square = 0;
  for (std::size_t piece = 0; piece < pieces && !samples_.empty(); ++piece) {
    const std::size_t first = piece * order.size() / pieces;
    const std::size_t end = (piece + 1) * order.size() / pieces;
    double excess = 0;
    for (std::size_t place = first; place < end; ++place) excess += loads[order[place]] - mean;
    chi_square += excess * excess / (mean * static_cast<double>(end - first));
  }
  constexpr double most_belief = 0.98;  // A group that no sample has hit may still have some load.
  const double belief = most_belief * beyond_noise(chi_square, static_cast<double>(pieces)) / (chi_square + 1);
  for (float& load : loads) load = static_cast<float>((mean + belief * (load - mean)) / total);
  return loads;
}

// Each worker's measured time is divided among its groups by two estimates. One is the counts of sampled
// events, which are plentiful but ignore what an event costs. The other is the timed events.
std::vector<float> RecentTraffic::loads(std::span<const Vertex> order, unsigned shift, WorkerId workers,
                                        const Owners& present, std::span<const WorkerLoad> measured) const {
  std::vector<float> loads = counted_loads(order, shift, workers);
  double total = 0;
  for (const WorkerLoad& load : measured) total += load.time;
  if (total <= 0) return loads;

  constexpr double counts_per_timed_event = 16;  // This many counted events are worth one timed event.
  const double worth_of_counts =
      1 + static_cast<double>(samples_.size()) / counts_per_timed_event / present.workers();
  const auto timed_share = [&](const WorkerLoad& load) {
    const auto timed = static_cast<double>(load.samples.size());
    return timed / (timed + worth_of_counts);
  };
  std::vector<double> counted(measured.size());
  for (Vertex group = 0; group < loads.size(); ++group) counted[present.of(group << shift)] += loads[group];
  for (Vertex group = 0; group < loads.size(); ++group) {
    const WorkerId owner = present.of(group << shift);
    loads[group] *=
        static_cast<float>(measured[owner].time / total * (1 - timed_share(measured[owner])) / counted[owner]);
  }
  for (const WorkerLoad& load : measured) {
    double weights = 1;
    for (const LoadSample& sample : load.samples) weights += sample.weight;
    const double per_weight = load.time / total * timed_share(load) / weights;
    for (const LoadSample& sample : load.samples)
      loads[sample.lp >> shift] += static_cast<float>(per_weight * sample.weight);
  }
  return loads;
}

}  // namespace weft::detail
