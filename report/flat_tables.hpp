// The files points.csv and workers.csv of a study. Every cell is one number or word, so any plotting tool reads
// them.
#pragma once

#include <string>

#include "../study/results.hpp"

namespace weft::detail {

/// A row for each setting that has a timed run.
std::string points_csv(const StudyResults& study);

/// A row for each worker of each setting's profiled run.
std::string workers_csv(const StudyResults& study);

}  // namespace weft::detail
