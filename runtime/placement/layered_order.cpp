#include "layered_order.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <ranges>

#include "counting_sort.hpp"

namespace weft::detail {

std::optional<std::vector<Vertex>> layered_order(std::span<const Vertex> order,
                                                 std::span<const TrafficGraph::Edge> edges) {
  std::vector<std::uint32_t> first(order.size() + 1);
  std::vector<std::uint32_t> unsorted_senders(order.size());
  for (const auto& edge : edges) {
    ++first[edge.from];
    ++unsorted_senders[edge.to];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Vertex> targets(edges.size());
  for (const auto& edge : edges) targets[--first[edge.from]] = edge.to;
  const auto targets_of = [&](Vertex vertex) {
    return std::span(targets).subspan(first[vertex], first[vertex + 1] - first[vertex]);
  };

  // A topological sort (Kahn 1962), which puts each vertex in the layer after its latest sender.
  std::vector<Vertex> sorted;
  std::ranges::copy_if(order, std::back_inserter(sorted),
                       [&](Vertex vertex) { return unsorted_senders[vertex] == 0; });
  std::vector<Vertex> layer(order.size());
  for (std::size_t next = 0; next < sorted.size(); ++next) {
    for (const Vertex target : targets_of(sorted[next])) {
      layer[target] = std::max(layer[target], layer[sorted[next]] + 1);
      if (--unsorted_senders[target] == 0) sorted.push_back(target);
    }
  }
  if (sorted.size() < order.size()) return std::nullopt;

  // The edges are only a sample, and may lack all of a vertex's senders. So each vertex is then moved as close
  // to its targets as it can be.
  const auto layer_of = [&](Vertex vertex) { return layer[vertex]; };
  for (const Vertex vertex : std::views::reverse(sorted)) {
    if (!targets_of(vertex).empty())
      layer[vertex] = layer[std::ranges::min(targets_of(vertex), {}, layer_of)] - 1;
  }
  return sorted_by_key(order, layer, order.size());
}

}  // namespace weft::detail
