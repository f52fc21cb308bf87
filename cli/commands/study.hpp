// `study`, `predict` and `study --preset`, as the command line carries them out.
#pragma once

#include <functional>
#include <string>

#include "weft/cli/arguments.hpp"

namespace weft::detail {

struct StudyEnding {
  std::string output;  ///< For standard output.
  bool interrupted = false;
};

/// `note` shows a line on standard error.
StudyEnding execute_study(const StudyCommand& command, const std::function<void(const std::string&)>& note);

StudyEnding execute_preset(const PresetCommand& command);

/// Writes results.csv, results.json and report.html.
void write_study(const ModelDescription& model, const StudyResults& study, const std::string& folder);

}  // namespace weft::detail
