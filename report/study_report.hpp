// The report of a study or a prediction.
#pragma once

#include <string>

#include "../study/results.hpp"

namespace weft::detail {

/// One HTML file that needs neither a network nor JavaScript. The study may be partial, or have no run at all.
std::string study_report(const StudyResults& results);

/// Writes results.csv, results.json and report.html.
void write_study(const ModelDescription& model, const StudyResults& study, const std::string& folder);

}  // namespace weft::detail
