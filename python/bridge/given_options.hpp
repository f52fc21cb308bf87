// The options of one call from Python, as the command line would have them.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../../catalog/model.hpp"

namespace weft::detail {

/// A graph as the bytes of NumPy arrays.
struct GraphArrays {
  std::string_view edges;    ///< Pairs of `uint32` positions in the list of nodes.
  std::string_view weights;  ///< A `double` for each edge, or nothing.
  /// The list of nodes is either ascending `uint64` numbers, or names in the order of `name_before`.
  std::string_view numbers;
  std::vector<std::string> names;
};

struct GivenOptions {
  /// Each option's name without its leading hyphens, and its value.
  std::vector<std::pair<std::string, std::string>> texts;
  std::shared_ptr<EdgeLists> graphs;
  bool collects_records = false;
  /// Build the model as for a run with records, even if nobody reads them. PHOLD uses a different event type
  /// when it emits records, and loading a checkpoint needs the type that was saved.
  bool emits_records = false;

  [[nodiscard]] bool has(std::string_view name) const;
  /// Returns the value of `--graph` that stands for this graph. It includes a digest of the graph.
  std::string add_graph(const GraphArrays& arrays);
};

/// The options that `command` takes for `model`: each one's `name`, `help`, `allowed`, `words`, `is_file` and
/// `default`. The command is "run", "experiment", "study" or "explain".
List option_table(const ModelDescription& model, std::string_view command);

/// The model's defaults, with the options of a run set. Throws `ConfigError`.
Settings settings_from(const ModelDescription& model, const GivenOptions& given);

}  // namespace weft::detail
