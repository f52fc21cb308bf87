// A file that appears under its name only when it is complete.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace weft::detail {

/// A regular file is written under a temporary name beside its target, which is found by following symbolic
/// links. Without `commit`, the temporary file is removed and the target stays as it was. What cannot be
/// replaced (a pipe, a device, an inherited descriptor, `-` for standard output) is written directly.
///
/// A closed pipe is an error like any other only if the program ignores SIGPIPE, as `run_command_line` does.
class OutputFile {
 public:
  /// Throws `ConfigError` if `name` cannot be written. A FIFO makes it wait for a reader.
  explicit OutputFile(std::string name);
  OutputFile(const OutputFile&) = delete;
  OutputFile(OutputFile&&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  OutputFile& operator=(OutputFile&&) = delete;
  ~OutputFile();

  /// Unbuffered. Throws `std::system_error`.
  void write(std::string_view bytes);

  /// Closes the file and gives it its name. Throws `std::system_error`.
  void commit();

 private:
  int open_destination();
  int open_temporary();
  [[noreturn]] void fail() const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;  // Empty when there is none.
  int descriptor_ = -1;
};

void write_whole_file(const std::filesystem::path& path, std::string_view text);

/// Whether `name` is `-`, or the file or pipe that standard output goes to.
bool is_standard_output(const std::string& name);

}  // namespace weft::detail
