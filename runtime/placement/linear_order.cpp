#include "linear_order.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <ranges>
#include <tuple>
#include <utility>

#include "counting_sort.hpp"
#include "smoothed_order.hpp"

namespace weft::detail {
namespace {

// Further rounds move few vertices, and the next level makes up for them.
constexpr int propagation_rounds = 2;
// The largest share of the load that a cluster may have at the first levels. It makes the pieces at the top of
// the hierarchy about equally large.
constexpr float first_largest_share = 1.0F / 64;

// With this many clusters, few of them are split by a cut. The order within each then makes no measurable
// difference, and finding it would take half of the time.
constexpr std::size_t many_clusters = 256;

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

// Reorders the vertices of each cluster, which are adjacent in `order`. `place` gives the position of each
// vertex's cluster. The next vertex is always the one that is most connected to the vertices already placed,
// and least connected to later clusters.
void order_within_clusters(std::span<Vertex> order, std::span<const Vertex> place, const TrafficGraph& graph) {
  struct Pull {
    float backwards = 0;
    float total = 0;
    bool is_placed = false;
  };
  std::vector<Pull> pulls(graph.size());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    for (const auto& [other, weight] : graph.neighbours(vertex)) {
      pulls[vertex].total += weight;
      if (place[other] != place[vertex])
        pulls[vertex].backwards += place[other] < place[vertex] ? weight : -weight;
    }
  }

  // In a tie, the vertex with the least total weight comes first.
  std::priority_queue<std::tuple<float, float, Vertex>> queue;
  const auto offer = [&](Vertex vertex) {
    const Pull& pull = pulls[vertex];
    queue.emplace(pull.total > 0 ? pull.backwards / pull.total : 0, -pull.total, ~vertex);
  };
  for (std::size_t next = 0, end = 0; next < order.size();) {
    while (end < order.size() && place[order[end]] == place[order[next]]) offer(order[end++]);
    while (next < end) {
      const Vertex vertex = ~std::get<Vertex>(queue.top());
      queue.pop();
      if (std::exchange(pulls[vertex].is_placed, true)) continue;
      order[next++] = vertex;
      for (const auto& [other, weight] : graph.neighbours(vertex)) {
        if (pulls[other].is_placed || place[other] != place[vertex]) continue;
        pulls[other].backwards += weight;
        offer(other);
      }
    }
    queue = {};
  }
}

// Replaces each cluster in `order` by its vertices.
std::vector<Vertex> expand(std::span<const Vertex> order, const Clustering& clusters,
                           const TrafficGraph& graph) {
  std::vector<Vertex> place_of_cluster(order.size());
  for (Vertex place = 0; place < order.size(); ++place) place_of_cluster[order[place]] = place;
  std::vector<Vertex> place(graph.size());
  const auto vertices = std::views::iota(Vertex{0}, graph.size());
  for (const Vertex vertex : vertices) place[vertex] = place_of_cluster[clusters.cluster_of[vertex]];
  std::vector<Vertex> expanded = sorted_by_key(vertices, place, order.size());
  if (order.size() < many_clusters) order_within_clusters(expanded, place, graph);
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
