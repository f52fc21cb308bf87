// A stable sort of vertices by small whole numbers, in linear time.
#pragma once

#include <cstddef>
#include <numeric>
#include <ranges>
#include <span>
#include <vector>

#include "traffic_graph.hpp"

namespace weft::detail {

/// Sorts `vertices` by `key_of[vertex]`, which must be below `keys`. Vertices with equal keys keep their order.
std::vector<Vertex> sorted_by_key(const auto& vertices, std::span<const Vertex> key_of, std::size_t keys) {
  std::vector<Vertex> starts(keys + 1);
  for (const Vertex vertex : vertices) ++starts[key_of[vertex] + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Vertex> sorted(std::ranges::size(vertices));
  for (const Vertex vertex : vertices) sorted[starts[key_of[vertex]]++] = vertex;
  return sorted;
}

}  // namespace weft::detail
