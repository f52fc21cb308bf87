// Reads a study's results.json back. It needs no model, so it can read the results of any program.
#pragma once

#include <string>
#include <vector>

#include "results.hpp"

namespace weft::detail {

struct StoredStudy {
  std::string name;  ///< The path, as it was given.
  std::string file;
  /// Has everything that a report shows. Its settings have only the threads, the sync mode and the costs.
  StudyResults results{};
  /// For each point, from its runs: the options, with `_` for `-`, and the checksum. Empty if it has no run.
  std::vector<Fields> options{};
  std::vector<std::string> checksums{};
};

/// The results.json in the folder `path`, or else `path` itself. Throws `ConfigError` if the folder has only a
/// journal so far.
std::string results_file_of(const std::string& path);

/// Throws `ConfigError` if the file is not JSON.
Value parsed_results(const std::string& file);

/// `path` is the study's folder, or the file. Throws `ConfigError`, which names the file and the faulty value.
StoredStudy read_study(const std::string& path);

/// The file that `study` was read from, with any control characters escaped.
std::string stored_json(const StoredStudy& study);

}  // namespace weft::detail
