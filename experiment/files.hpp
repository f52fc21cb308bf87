// An experiment as files for programs. docs/experiments.md describes the formats.
#pragma once

#include <cstdint>
#include <string>

#include "../formats/json/place.hpp"
#include "analysis.hpp"

namespace weft::detail {

/// Raised when a key or a column is removed or changes its meaning, not when one is added.
inline constexpr std::uint64_t experiment_format_version = 1;

/// A row for each finished run.
std::string runs_csv(const RunSelection& runs);

/// A row for each finished run and each time of a sample.
std::string series_csv(const RunSelection& runs);

std::string summary_json(const ExperimentSummary& summary);

/// Whether `stored` is what `summary_json` wrote, in this version or another.
bool is_experiment_summary(const JsonPlace& stored);

/// Reads it back. It needs no model. Throws `ConfigError`, which names the file and the faulty value.
ExperimentSummary read_summary(const JsonPlace& stored);

}  // namespace weft::detail
