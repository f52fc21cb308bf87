// The input graph of a model, and the description of its file in a run's output.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "../../formats/graph/read_graph.hpp"
#include "../options/option.hpp"

namespace weft::detail {

/// A graph that a host program gives in place of a file. The members are the arguments of `Graph`.
struct EdgeList {
  NodeNames names;
  std::vector<Graph::Edge> edges;
  std::vector<double> weights;
};

struct EdgeLists {
  std::map<std::string, EdgeList> by_name;
};

/// Read once, for all the runs of a study.
class ModelGraph {
 public:
  /// Uses the graph called `name` in `settings.edge_lists`, or else reads the file of that name. Throws
  /// `ConfigError`.
  ModelGraph(const Settings& settings, const std::string& name, const GraphOptions& options);

  [[nodiscard]] std::shared_ptr<const Graph> graph() const { return {file_, &file_->graph}; }

  /// Sets the `input` and the `warnings` of a run. Throws `ConfigError` if the run uses weights and they are
  /// invalid.
  void describe(Settings& settings, bool uses_weights) const;

 private:
  std::shared_ptr<const GraphFile> file_;
};

}  // namespace weft::detail
