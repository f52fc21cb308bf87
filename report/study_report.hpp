// The report of a study or a prediction.
#pragma once

#include <string>

namespace weft::detail {

struct StudyResults;

/// One HTML file that needs neither a network nor JavaScript. The study may be partial, or have no run at all.
std::string study_report(const StudyResults& results);

}  // namespace weft::detail
