// One run as the command line carries it out: with its progress line and its records file.
#pragma once

#include "weft/bench/model.hpp"
#include "weft/bench/output/output_file.hpp"

namespace weft::detail {

/// `records` are flushed with each report of progress, so that a slow model's reader sees them, and is missed
/// if it has gone.
Outcome execute_with_progress(AnySimulation& run, CsvWriter* records = nullptr);

/// Commits `file` if the run returns or throws `ModelError`, since it then holds exactly the committed records.
Outcome execute_with_records(AnySimulation& run, OutputFile& file);

}  // namespace weft::detail
