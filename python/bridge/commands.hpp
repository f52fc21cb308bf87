// The commands `experiment`, `study` and `explain` for Python. Each returns the texts of the files that the
// command line writes, by name, so Python reads new and stored results in the same way.
#pragma once

#include <string>

#include "given_options.hpp"
#include "interpreter.hpp"

namespace weft::detail {

struct CommandCall {
  const Interpreter& interpreter;
  const ModelDescription& model;
  std::string program;  ///< The program's name, for the equivalent command line that reports show.
  const GivenOptions& options;
  std::string out;  ///< The folder for the files. If it is empty, nothing is written.
  ProgressListener listener;
};

Fields experiment_files(const CommandCall& call);
Fields study_files(const CommandCall& call);
Fields explanation_files(const CommandCall& call);

/// Checks the stored results.json of an experiment or a study, and throws `ConfigError` if it is damaged or too
/// new. Returns the tables that can be derived from it, because the folders of older studies lack those files.
Fields check_stored_results(const std::string& file);

/// A run's progress towards `end`, for a `ProgressListener`.
Fields progress_fields(const Progress& progress, Time end);

}  // namespace weft::detail
