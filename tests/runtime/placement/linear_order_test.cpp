// Orders and cuts of sampled graphs whose vertices are numbered at random.
#include "../../../runtime/placement/linear_order.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include <weft/api/random.hpp>
#include "../../../runtime/placement/cuts.hpp"

namespace weft::detail {
namespace {

constexpr Vertex side = 48;
constexpr Vertex vertices = side * side;

// From a vertex's place in the structure to that of one of its neighbours.
using Structure = std::function<Vertex(Vertex, Random&)>;

// Orders the graph by eight sampled edges for each vertex, and returns the share of other edges that cross.
double crossing_share(const Structure& neighbour_of, std::size_t workers) {
  Random random(1);
  std::vector<Vertex> number(vertices);
  std::iota(number.begin(), number.end(), 0);
  for (Vertex left = vertices; left > 1; --left) std::swap(number[left - 1], number[random.below(left)]);
  const auto sample = [&] {
    std::vector<TrafficGraph::Edge> edges;
    for (Vertex count = 0; count < 8 * vertices; ++count) {
      const Vertex place = random.below(vertices);
      edges.push_back({number[place], number[neighbour_of(place, random)], 0.1F});
    }
    return edges;
  };
  const TrafficGraph graph(vertices, sample());
  const std::vector<float> loads(vertices, 1);
  std::vector<Vertex> order = linear_order(graph, loads);
  Assignment assignment = cut_order(order, loads, std::vector<double>(workers), &graph);
  refine(assignment, loads, graph);
  EXPECT_LT(assignment.imbalance(), 1.15);
  std::ranges::sort(order);
  EXPECT_TRUE(order.size() == vertices && std::ranges::adjacent_find(order) == order.end());
  const auto crosses = [&](const auto& edge) {
    return assignment.worker_of[edge.from] != assignment.worker_of[edge.to];
  };
  return static_cast<double>(std::ranges::count_if(sample(), crosses)) / (8 * vertices);
}

TEST(LinearOrder, KeepsClustersTogether) {
  const Structure clusters = [](Vertex place, Random& random) {
    return random.bernoulli(0.01) ? random.below(vertices) : place / side * side + random.below(side);
  };
  EXPECT_LT(crossing_share(clusters, 2), 0.02);
  EXPECT_LT(crossing_share(clusters, 8), 0.05);
}

TEST(LinearOrder, KeepsClientsWithTheirServers) {
  EXPECT_LT(crossing_share([](Vertex place, Random&) { return place / side * side; }, 4), 0.02);
}

TEST(LinearOrder, CutsAGridAlongShortLines) {
  const Structure grid = [](Vertex place, Random& random) {
    return (place + (random.bernoulli(0.5) ? 1 : side)) % vertices;
  };
  EXPECT_LT(crossing_share(grid, 2), 0.05);
  EXPECT_LT(crossing_share(grid, 16), 0.15);
}

TEST(LinearOrder, CutsAChainOfWideStagesBetweenTwoOfThem) {
  constexpr Vertex stage = vertices / 8;
  const Structure chain = [](Vertex place, Random& random) {
    return place >= vertices - stage ? place : (place / stage + 1) * stage + random.below(stage);
  };
  EXPECT_LT(crossing_share(chain, 2), 1.3 / 8);
}

TEST(LinearOrder, KeepsManySmallClustersTogether) {
  constexpr Vertex cluster = 4;
  const Structure clusters = [](Vertex place, Random& random) {
    return place / cluster * cluster + random.below(cluster);
  };
  EXPECT_LT(crossing_share(clusters, 16), 0.01);
}

TEST(LinearOrder, TakesAGraphWithoutEdges) {
  for (const Vertex size : {1U, 2U, 100U})
    EXPECT_EQ(linear_order(TrafficGraph(size, {}), std::vector<float>(size, 1)).size(), size);
}

TEST(TrafficGraph, TellsRandomTrafficFromTrafficWithinFourLargeClusters) {
  for (const Vertex clusters : {1U, 4U}) {
    Random random(clusters);
    const Vertex cluster = vertices / clusters;
    std::vector<TrafficGraph::Edge> edges;
    while (edges.size() < 6 * vertices) {
      const Vertex from = random.below(vertices);
      edges.push_back({from, from / cluster * cluster + random.below(cluster), 1});
    }
    EXPECT_EQ(TrafficGraph(vertices, edges).seems_random(), clusters == 1);
  }
}

TEST(Cuts, GiveAVertexWithMostOfTheLoadAWorkerOfItsOwn) {
  const Assignment assignment =
      cut_order(std::vector<Vertex>{0, 1, 2, 3, 4}, std::vector<float>{20, 1, 1, 1, 1}, {0, 0, 0});
  EXPECT_EQ(assignment.worker_of, (std::vector<std::uint16_t>{0, 1, 1, 2, 2}));
}

}  // namespace
}  // namespace weft::detail
