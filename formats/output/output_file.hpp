// A file that appears under its name only when it is complete.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace weft::detail {

/// A file is complete, but has had to keep its temporary name, which the message gives.
struct MisplacedOutput : std::system_error {
  using system_error::system_error;
};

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

  /// Closes the file and gives it its name, or else copies it into the target. Throws `MisplacedOutput` if
  /// neither can be done, and `std::system_error` if writing fails.
  void commit();

 private:
  int open_destination();
  [[noreturn]] void fail() const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;  // Empty when there is none.
  int descriptor_ = -1;
};

struct WholeFile {
  std::string name;
  std::string text;
};

/// Writes all that it can, and then throws `std::runtime_error` about any others.
void write_whole_files(const std::filesystem::path& folder, const std::vector<WholeFile>& files);

/// The file that `OutputFile` would replace, or nothing if it would write directly.
std::filesystem::path replaceable_target(const std::string& name);

/// The last step of `OutputFile::commit`. `name` is for the message.
void give_name(const std::filesystem::path& finished, const std::filesystem::path& target,
               const std::string& name);

/// Whether `name` is `-`, or the file or pipe that standard output goes to.
bool is_standard_output(const std::string& name);

}  // namespace weft::detail
