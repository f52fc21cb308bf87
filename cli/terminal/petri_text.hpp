// Formats the results of a Petri net for people.
#pragma once

#include <string>
#include <vector>

#include "../../study/petri/evaluation.hpp"

namespace weft::detail {

/// The speed-up, and tables of the processes' counts, of their time and of the firings.
std::string petri_text(const petri::Evaluation& evaluation);

/// A table with a row for each evaluation, followed by a line that names the fastest. For each evaluation,
/// `values` has the values of the `varied` options.
std::string petri_comparison_text(const std::vector<std::string>& varied,
                                  const std::vector<std::vector<std::string>>& values,
                                  const std::vector<petri::Evaluation>& evaluations);

}  // namespace weft::detail
