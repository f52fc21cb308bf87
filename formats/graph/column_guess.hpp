// Works out from their values which columns hold the ends of the edges, where no header says.
//
// The ends are two columns that draw on one set of names. They are the first two, unless another pair clearly
// is.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "columns.hpp"

namespace weft::detail {

using Cells = std::vector<std::string>;

struct ColumnGuess {
  std::optional<Columns> columns;  ///< None: the first two, and a weight.
  std::string doubt{};             ///< For a warning. Empty if there is none.
  std::string weight_doubt{};
};

/// `rows` are the first edges.
ColumnGuess guess_columns(std::span<const Cells> rows);

/// How far two columns hold the same values: from 0 to 1.
double overlap(std::span<const Cells> rows, std::size_t one, std::size_t other);

}  // namespace weft::detail
