#include "linear_order.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "smoothed_order.hpp"

namespace weft::detail {
namespace {

// Further rounds move few vertices, and the next level makes up for them.
constexpr int propagation_rounds = 3;
// The largest share of the load that a cluster may have at the first levels. It makes the pieces at the top of
// the hierarchy about equally large.
constexpr float first_largest_share = 1.0F / 64;

struct Clustering {
  std::vector<Vertex> cluster_of;
  std::vector<float> loads;  // Of the clusters.

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(loads.size()); }
};

// Numbers the clusters from 0, in the order of their first vertices.
Clustering renumbered(std::vector<Vertex> labels, std::span<const float> label_loads) {
  constexpr Vertex unnumbered = ~Vertex{0};
  std::vector<Vertex> number(labels.size(), unnumbered);
  std::vector<float> loads;
  for (Vertex& label : labels) {
    if (number[label] == unnumbered) {
      number[label] = static_cast<Vertex>(loads.size());
      loads.push_back(label_loads[label]);
    }
    label = number[label];
  }
  return {std::move(labels), std::move(loads)};
}

// No vertex joins a cluster whose load would then exceed `largest`.
Clustering propagate_labels(const TrafficGraph& graph, std::span<const float> loads, float largest) {
  std::vector<Vertex> labels(graph.size());
  std::iota(labels.begin(), labels.end(), 0);
  std::vector<float> label_loads(loads.begin(), loads.end());
  WeightByLabel connection(graph.size());
  for (int round = 0; round < propagation_rounds; ++round) {
    for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
      connection.count(graph.neighbours(vertex), labels);
      Vertex best = labels[vertex];
      float strongest = 0;
      for (const Vertex label : connection.labels()) strongest = std::max(strongest, connection.weight(label));
      // If the strongly connected clusters are full, the vertex waits for a later level instead of joining a
      // weakly connected one.
      float needed = std::max(connection.weight(best), strongest / 2);
      for (const Vertex label : connection.labels()) {
        if (connection.weight(label) <= needed || label_loads[label] + loads[vertex] > largest) continue;
        best = label;
        needed = connection.weight(label);
      }
      label_loads[std::exchange(labels[vertex], best)] -= loads[vertex];
      label_loads[best] += loads[vertex];
    }
  }
  return renumbered(std::move(labels), label_loads);
}

// Replaces each cluster in `order` by its vertices. Within a cluster, the next vertex is always the one that is
// most connected to the vertices already placed, and least connected to later clusters.
std::vector<Vertex> expand(std::span<const Vertex> order, const Clustering& clusters,
                           const TrafficGraph& graph) {
  std::vector<Vertex> place_of(order.size());
  for (Vertex place = 0; place < order.size(); ++place) place_of[order[place]] = place;
  const auto place = [&](Vertex vertex) { return place_of[clusters.cluster_of[vertex]]; };

  struct Pull {
    float backwards = 0;
    float total = 0;
    bool is_placed = false;
  };
  std::vector<Pull> pulls(graph.size());
  std::vector<std::vector<Vertex>> members(order.size());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    members[place(vertex)].push_back(vertex);
    for (const auto& [other, weight] : graph.neighbours(vertex)) {
      pulls[vertex].total += weight;
      if (place(other) != place(vertex))
        pulls[vertex].backwards += place(other) < place(vertex) ? weight : -weight;
    }
  }

  std::vector<Vertex> expanded;
  // In a tie, the vertex with the least total weight comes first.
  std::priority_queue<std::tuple<float, float, Vertex>> queue;
  const auto offer = [&](Vertex vertex) {
    const Pull& pull = pulls[vertex];
    queue.emplace(pull.total > 0 ? pull.backwards / pull.total : 0, -pull.total, ~vertex);
  };
  for (const std::vector<Vertex>& cluster : members) {
    std::ranges::for_each(cluster, offer);
    for (const std::size_t end = expanded.size() + cluster.size(); expanded.size() < end;) {
      const Vertex vertex = ~std::get<Vertex>(queue.top());
      queue.pop();
      if (std::exchange(pulls[vertex].is_placed, true)) continue;
      expanded.push_back(vertex);
      for (const auto& [other, weight] : graph.neighbours(vertex)) {
        if (pulls[other].is_placed || place(other) != place(vertex)) continue;
        pulls[other].backwards += weight;
        offer(other);
      }
    }
    queue = {};
  }
  return expanded;
}

struct Level {
  Clustering clusters;  // The clusters of the previous level's vertices.
  TrafficGraph graph;   // The graph whose vertices are those clusters.
};

}  // namespace

std::vector<Vertex> linear_order(const TrafficGraph& graph, std::span<const float> loads) {
  const float total = std::accumulate(loads.begin(), loads.end(), 0.0F);
  std::vector<Level> levels;
  for (float share = first_largest_share; share < 2;) {
    const TrafficGraph& finer = levels.empty() ? graph : levels.back().graph;
    Clustering clusters =
        propagate_labels(finer, levels.empty() ? loads : levels.back().clusters.loads, share * total);
    if (2 * clusters.size() > finer.size()) share *= 2;
    if (clusters.size() == finer.size()) continue;
    TrafficGraph coarser = finer.contracted(clusters.cluster_of, clusters.size());
    levels.push_back({std::move(clusters), std::move(coarser)});
  }

  const TrafficGraph& top = levels.empty() ? graph : levels.back().graph;
  std::vector<Vertex> order = expand(std::vector<Vertex>{0}, {std::vector<Vertex>(top.size()), {total}}, top);
  for (; !levels.empty(); levels.pop_back())
    order = expand(order, levels.back().clusters, levels.size() > 1 ? levels[levels.size() - 2].graph : graph);
  return smoothed_order(std::move(order), graph);
}

}  // namespace weft::detail
