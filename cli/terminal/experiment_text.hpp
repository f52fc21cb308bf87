// An experiment's results, for the terminal.
#pragma once

#include <string>

#include "../../experiment/summary.hpp"

namespace weft::detail {

/// The finding, and then the table of estimates.
std::string experiment_text(const ExperimentSummary& summary);

/// Writes the `experiment_cautions` to standard error.
void print_cautions(const std::string& program, const ExperimentSummary& summary);

}  // namespace weft::detail
