// The input graph of a model, and the description of its file in a run's output.
#pragma once

#include <memory>
#include <string>

#include "../../formats/graph/read_graph.hpp"
#include "../options/option.hpp"

namespace weft::detail {

/// Read once, for all the runs of a study.
class ModelGraph {
 public:
  /// Throws `ConfigError`.
  ModelGraph(const std::string& path, const GraphOptions& options);

  [[nodiscard]] std::shared_ptr<const Graph> graph() const { return {file_, &file_->graph}; }

  /// Sets the `input` and the `warnings` of a run. Throws `ConfigError` if the run uses weights and they are
  /// invalid.
  void describe(Settings& settings, bool uses_weights) const;

 private:
  std::shared_ptr<const GraphFile> file_;
};

}  // namespace weft::detail
