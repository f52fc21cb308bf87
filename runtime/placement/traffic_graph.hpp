// An undirected graph whose vertices are LPs or groups of LPs. An edge's weight is what it would cost to put
// its two ends on different workers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace weft::detail {

using Vertex = std::uint32_t;

class TrafficGraph {
 public:
  struct Edge {
    Vertex from;
    Vertex to;
    float weight;
  };
  struct Neighbour {
    Vertex vertex;
    float weight;
  };

  TrafficGraph() = default;
  /// Edges between the same two vertices are added up, and loops are left out.
  TrafficGraph(Vertex vertices, std::span<const Edge> edges);

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(first_.size() - 1); }
  [[nodiscard]] std::span<const Neighbour> neighbours(Vertex vertex) const {
    return std::span(neighbours_).subspan(first_[vertex], first_[vertex + 1] - first_[vertex]);
  }

  /// Whether the graph's edges repeat no more often than they would if their ends were drawn at random. It is
  /// false if the graph is too small to tell.
  [[nodiscard]] bool seems_random() const;

  [[nodiscard]] std::size_t memory() const {
    return first_.capacity() * sizeof(std::uint32_t) + neighbours_.capacity() * sizeof(Neighbour);
  }

  /// The graph whose vertices are the `clusters` clusters. `cluster_of` gives the cluster of each vertex.
  [[nodiscard]] TrafficGraph contracted(std::span<const Vertex> cluster_of, Vertex clusters) const;

 private:
  void merge_parallel_edges();

  std::vector<std::uint32_t> first_{0};  // Where each vertex's neighbours begin.
  std::vector<Neighbour> neighbours_;
  std::size_t repeated_edges_ = 0;  // Those that were added to an earlier one.
};

/// Adds up the weights of one vertex's edges by a label of their other ends, such as its cluster or its worker.
class WeightByLabel {
 public:
  explicit WeightByLabel(std::size_t labels) : weights_(labels) {}

  template <class Label>
  void count(std::span<const TrafficGraph::Neighbour> neighbours, const std::vector<Label>& label_of) {
    for (const Vertex label : seen_) weights_[label] = 0;
    seen_.clear();
    for (const auto& [vertex, weight] : neighbours) {
      const Vertex label = label_of[vertex];
      if (weights_[label] == 0) seen_.push_back(label);
      weights_[label] += weight;
    }
  }

  [[nodiscard]] std::span<const Vertex> labels() const { return seen_; }
  [[nodiscard]] float weight(Vertex label) const { return weights_[label]; }

 private:
  std::vector<float> weights_;
  std::vector<Vertex> seen_;
};

}  // namespace weft::detail
