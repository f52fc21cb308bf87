// The option --timeline of `weft run`, and its file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "../../catalog/timeline_recording.hpp"
#include "../../formats/output/output_file.hpp"
#include "command.hpp"

namespace weft::detail {

/// It has no option if the model has one of its own with that name.
OptionGroup timeline_options(const ModelDescription& model);

/// Empty if no timeline is wanted. Throws `ConfigError` if it conflicts with the run's other `options`.
std::string timeline_name_in(const Arguments& arguments, const ModelDescription& model,
                             const std::vector<Option>& options, const Settings& settings);

class RunTimeline {
 public:
  /// Opens the file on the first rank, and records what the workers of `run` do from now on.
  RunTimeline(const std::string& name, const AnySimulation& run, const std::string& model);

  /// After the run, on all ranks.
  void collect(const Result& result) { json_ = recording_.json(result); }
  void write();

 private:
  std::optional<OutputFile> file_;
  TimelineRecording recording_;
  std::string json_;
};

}  // namespace weft::detail
