#include "cuts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace weft::detail {
namespace {

// The weights overstate the cost of traffic that flows one way. So however much weight a cut would avoid, it is
// shifted by at most this share of a worker's load.
constexpr double largest_shift = 0.5;

// The cost, to each of the two adjacent workers, of a cut across edges of total `weight`. `share` is a worker's
// load. The weights assume two workers and the usual speculation window. With more workers, the windows hold
// more events, so there are more stragglers.
double loss_from_cutting(double weight, double share, std::size_t workers) {
  const double loss = weight / 2 * static_cast<double>(workers) / 2;
  // Beyond this, a throttle narrows the window, and the loss grows only with the square root.
  constexpr double tolerated_share = 0.2;
  // Even a little traffic needs a parcel after every batch, and makes the throttles narrow their windows. The
  // weights do not include those costs. On clustered models they were several times the weights, and up to 15%
  // of the load of each of two workers. With more workers, most parcels are needed wherever this cut is.
  constexpr double parcels_per_weight = 5;
  const double most_for_parcels = 0.15 / static_cast<double>(workers - 1);
  return std::min(loss, std::sqrt(tolerated_share * share * loss)) +
         std::min(parcels_per_weight * loss, most_for_parcels * share);
}

}  // namespace

std::vector<double> severed_weights(std::span<const Vertex> order, const TrafficGraph& graph,
                                    std::size_t longest) {
  std::vector<Vertex> place_of(order.size());
  for (Vertex place = 0; place < order.size(); ++place) place_of[order[place]] = place;
  std::vector<double> severed{0};
  severed.reserve(order.size() + 1);
  for (Vertex place = 0; place < order.size(); ++place) {
    double weight = severed.back();
    for (const auto& neighbour : graph.neighbours(order[place])) {
      // Written without branches, which would be unpredictable.
      const std::int64_t distance = std::int64_t{place_of[neighbour.vertex]} - place;
      const int counts = static_cast<std::size_t>(std::abs(distance)) <= longest ? 1 : 0;
      weight += static_cast<double>(neighbour.weight) * (counts * (distance > 0 ? 1 : -1));
    }
    severed.push_back(std::max(0.0, weight));
  }
  return severed;
}

double Assignment::imbalance() const {
  const double total = std::accumulate(loads.begin(), loads.end(), 0.0);
  return total > 0 ? std::ranges::max(loads) * static_cast<double>(loads.size()) / total : 1;
}

// Each worker in turn takes vertices until its load is as close as possible to an equal share of the remainder.
Assignment cut_order(std::span<const Vertex> order, std::span<const float> loads,
                     std::vector<double> fixed_loads, const TrafficGraph* graph) {
  const std::size_t workers = fixed_loads.size();
  Assignment assignment{std::vector<std::uint16_t>(order.size()), std::move(fixed_loads)};
  // An edge that is longer than the distance between two cuts is ignored, because it is severed wherever they
  // are. A single cut can avoid any edge.
  const std::size_t longest = workers > 2 ? order.size() / workers : order.size();
  const std::vector<double> severed =
      graph != nullptr ? severed_weights(order, *graph, longest) : std::vector<double>();
  double left = std::accumulate(loads.begin(), loads.end(), 0.0) +
                std::accumulate(assignment.loads.begin(), assignment.loads.end(), 0.0);
  std::size_t first = 0;
  for (std::size_t worker = 0; worker < workers; ++worker) {
    const double share = left / static_cast<double>(workers - worker);
    std::size_t end = order.size();
    double load = assignment.loads[worker];
    double least_cost = std::numeric_limits<double>::infinity();
    for (std::size_t place = first; worker + 1 < workers && place < order.size();
         load += loads[order[place++]]) {
      if (load == 0) continue;  // Even a vertex whose load is far above the share must go somewhere.
      const double excess = std::abs(load - share);
      const double loss = graph != nullptr ? loss_from_cutting(severed[place], share, workers) : 0;
      const double cost = excess + std::min(loss, largest_shift * share);
      if (cost < least_cost) {
        least_cost = cost;
        end = place;
      }
      if (load > (1 + largest_shift) * share) break;
    }
    for (; first < end; ++first) {
      assignment.worker_of[order[first]] = static_cast<std::uint16_t>(worker);
      assignment.loads[worker] += loads[order[first]];
    }
    left -= assignment.loads[worker];
  }
  return assignment;
}

void refine(Assignment& assignment, std::span<const float> loads, const TrafficGraph& graph) {
  constexpr int most_rounds = 2;
  constexpr double slack = 1.01;  // Without slack, no vertex could make the first move.
  const double highest = slack * std::ranges::max(assignment.loads);
  WeightByLabel connection(assignment.loads.size());
  bool has_moved = true;
  for (int round = 0; round < most_rounds && std::exchange(has_moved, false); ++round) {
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
      connection.count(graph.neighbours(vertex), assignment.worker_of);
      const Vertex present = assignment.worker_of[vertex];
      Vertex best = present;
      for (const Vertex worker : connection.labels()) {
        if (connection.weight(worker) > connection.weight(best) &&
            assignment.loads[worker] + loads[vertex] <= highest)
          best = worker;
      }
      assignment.loads[present] -= loads[vertex];
      assignment.loads[best] += loads[vertex];
      assignment.worker_of[vertex] = static_cast<std::uint16_t>(best);
      has_moved = has_moved || best != present;
    }
  }
}

}  // namespace weft::detail
