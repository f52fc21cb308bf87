// Works out, from its opening, where an edge list's edges begin and what each row holds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "columns.hpp"
#include "graph_options.hpp"
#include "opening.hpp"

namespace weft::detail {

struct Layout {
  char delimiter = ' ';
  std::size_t margin = 0;      ///< Empty columns to the left of the table.
  std::size_t first_edge = 0;  ///< Among the opening's rows.
  HeaderRow header{};          ///< No names if there is none.
  Columns columns{.weight = 2};
  std::size_t fewest_fields = 2;
  std::size_t most_fields = 3;
  /// The rows left out on their looks alone. Once all nodes are known, these must not look like edges.
  std::vector<KeptLine> presumed_headings{};
  /// A row that was left out as the counts of nodes and edges, and the second of them.
  std::optional<std::pair<KeptLine, std::uint64_t>> counts{};

  std::string attribute{};  ///< That `--columns` names for the weights, if it names one.
  std::vector<std::string> warnings{};
  std::vector<std::string> weight_warnings{};
  std::optional<InputError> weight_fault{};
};

/// `opening` must have rows. Throws `InputError`.
Layout find_layout(const Opening& opening, const GraphOptions& options);

}  // namespace weft::detail
