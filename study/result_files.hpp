// A study as files for programs. docs/studies.md describes the formats.
#pragma once

#include <string>

#include "results.hpp"

namespace weft::detail {

/// Increase it when a key is removed or changes its meaning, but not when one is added.
inline constexpr std::uint64_t study_format_version = 1;

/// With `_` for `-`.
std::string json_key(std::string option);

/// A row of CSV that begins with the varied options, the threads and the sync mode, and continues with `cells`.
Fields with_setting_cells(const StudyResults& study, const StudyPoint& point, Fields cells);

/// The keys of `columns` are the header. A null is an empty cell.
std::string csv_of_rows(const Fields& columns, const std::vector<Fields>& rows);

/// A row for each timed run.
std::string results_csv(const ModelDescription& model, const StudyResults& study);

Fields results_fields(const ModelDescription& model, const StudyResults& study);
std::string results_json(const ModelDescription& model, const StudyResults& study);

}  // namespace weft::detail
