// Guesses from the values which columns hold the source and the target, when there is no header to say so.
//
// These are two columns whose values come from the same set of names. The first two are assumed, unless another
// pair clearly fits better.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "columns.hpp"

namespace weft::detail {

using Cells = std::vector<std::string>;

struct ColumnGuess {
  std::optional<Columns> columns;  ///< If empty, the columns are source, target and weight.
  std::string doubt{};             ///< The text of a warning, or empty if the guess is safe.
  std::string weight_doubt{};
};

/// `rows` are the first edges.
ColumnGuess guess_columns(std::span<const Cells> rows);

/// The Jaccard similarity of the sets of values in two columns, from 0 to 1.
double overlap(std::span<const Cells> rows, std::size_t one, std::size_t other);

}  // namespace weft::detail
