// A study as files for programs. docs/studies.md describes the formats.
#pragma once

#include <string>

#include "results.hpp"

namespace weft::detail {

/// A row for each timed run.
std::string results_csv(const ModelDescription& model, const StudyResults& study);

std::string results_json(const ModelDescription& model, const StudyResults& study);

}  // namespace weft::detail
