// A study or a prediction, for people.
#pragma once

#include <string>

#include "../../study/results.hpp"

namespace weft::detail {

/// A heading, a line for each setting that has run, and the finding for each workload.
std::string study_table(const StudyResults& study);

}  // namespace weft::detail
