// A file that a user has asked for. It appears under its name only when it is complete.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "../../base/files.hpp"           // IWYU pragma: export
#include "../../base/replacing_file.hpp"  // IWYU pragma: export

namespace weft::detail {

/// Writing to a closed pipe throws only if the program ignores SIGPIPE, as `run_command_line` does.
class OutputFile : public ReplacingFile {
 public:
  /// Throws `ConfigError` if `name` cannot be written, or is in use.
  explicit OutputFile(const std::string& name, Mode mode = Mode::output);
};

struct WholeFile {
  std::string name;
  std::string text;
};

/// Writes every file that it can, and then throws a `std::runtime_error` that lists any failures.
void write_whole_files(const std::filesystem::path& folder, const std::vector<WholeFile>& files);

}  // namespace weft::detail
