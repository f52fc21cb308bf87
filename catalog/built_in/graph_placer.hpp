// Implements `--placement auto` and `--placement metis` for a model whose LPs are the nodes of a graph.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "../options/option.hpp"
#include "partition.hpp"

namespace weft::detail {

/// Shared by all the runs on one graph, and thread-safe. It partitions the graph once for each number of
/// workers.
class GraphPlacer {
 public:
  explicit GraphPlacer(std::shared_ptr<const Graph> graph) : graph_(std::move(graph)) {}

  /// Sets `Config::place` if METIS is to be used. Call it last, on a complete `Config`. `messages` estimates
  /// how many events the run sends along edges. Throws `ConfigError` if METIS is requested but unavailable.
  void place(Settings& settings, double messages);

 private:
  /// Null if METIS failed.
  std::shared_ptr<const GraphParts> parts_for(unsigned workers);

  std::shared_ptr<const Graph> graph_;
  std::mutex mutex_;
  std::map<unsigned, std::shared_ptr<const GraphParts>> parts_by_workers_;
};

}  // namespace weft::detail
