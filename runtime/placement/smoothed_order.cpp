#include "smoothed_order.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "cuts.hpp"

namespace weft::detail {
namespace {

// With a dozen sampled edges for each vertex, the noise fades by about a third in each round.
constexpr int rounds = 16;
// An order whose cuts sever less than this share of the total weight is left as it is. The cuts of a random
// order sever a third, on average.
constexpr double thin = 0.04;

double mean_severed_weight(std::span<const Vertex> order, const TrafficGraph& graph) {
  const std::vector<double> severed = severed_weights(order, graph, order.size());
  return std::accumulate(severed.begin(), severed.end(), 0.0) / static_cast<double>(severed.size());
}

}  // namespace

std::vector<Vertex> smoothed_order(std::vector<Vertex> order, const TrafficGraph& graph) {
  std::vector<float> degrees(graph.size());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    for (const auto& neighbour : graph.neighbours(vertex)) degrees[vertex] += neighbour.weight;
  }
  const double severed = mean_severed_weight(order, graph);
  if (severed <= thin * std::accumulate(degrees.begin(), degrees.end(), 0.0) / 2) return order;

  // The positions converge, so they need more precision than the weights do.
  std::vector<double> positions(graph.size());
  for (Vertex place = 0; place < graph.size(); ++place) positions[order[place]] = place;
  for (int round = 0; round < rounds; ++round) {
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
      double sum = 0;
      double weights = 0;
      for (const auto& [other, weight] : graph.neighbours(vertex)) {
        sum += weight * positions[other];
        weights += weight;
      }
      if (weights > 0) positions[vertex] = sum / weights;
    }
  }
  std::vector<Vertex> smoothed = order;
  std::ranges::sort(smoothed, {}, [&](Vertex vertex) { return std::pair(positions[vertex], vertex); });
  return mean_severed_weight(smoothed, graph) < severed ? smoothed : order;
}

}  // namespace weft::detail
