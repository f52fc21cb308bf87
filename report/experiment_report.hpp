// The HTML report of an experiment, and the folder that holds it.
#pragma once

#include <string>

#include "../experiment/runner.hpp"

namespace weft::detail {

std::string experiment_report(const ExperimentSummary& summary);

/// Writes runs.csv, results.json, report.html and, if there are samples, series.csv. Returns their names, as a
/// list in words.
std::string write_experiment(const FinishedExperiment& experiment, const std::string& folder);

}  // namespace weft::detail
