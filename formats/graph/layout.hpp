// Works out from the first rows of an edge list where the edges begin and what each column holds.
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
  std::size_t first_edge = 0;  ///< An index into `Opening::rows`.
  HeaderRow header{};          ///< Has no names if the file has no header.
  Columns columns{.weight = 2};
  std::size_t fewest_fields = 2;
  std::size_t most_fields = 3;
  /// The rows that were skipped only because they look like headings. Once all nodes are known, they are
  /// checked again, and must not look like edges.
  std::vector<KeptLine> presumed_headings{};
  /// A row that was skipped because it gives the counts of nodes and edges, and its count of edges.
  std::optional<std::pair<KeptLine, std::uint64_t>> counts{};

  std::string attribute{};  ///< The attribute that `--columns` names for the weights, if any.
  std::vector<std::string> warnings{};
  std::vector<std::string> weight_warnings{};
  std::optional<InputError> weight_fault{};
};

/// `opening` must have rows. Throws `InputError`.
Layout find_layout(const Opening& opening, const GraphOptions& options);

}  // namespace weft::detail
