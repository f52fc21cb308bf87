// An output file that survives a killed run, so that a resumed run can continue it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "../../checkpoint/bytes/digest.hpp"
#include "../../formats/output/output_file.hpp"

namespace weft::detail {

/// It is written as `.NAME.partial`, and renamed when it is complete. A failure to write throws
/// `std::system_error`.
class GrowingFile {
 public:
  /// Whether `name` is a regular file, or does not exist yet. Output to anything else cannot be truncated on
  /// resuming.
  static bool suits(const std::string& name);

  /// If `mark` is not empty, the file starts with the bytes that were marked, which are looked for in the final
  /// and the partial files. Throws `ConfigError` if they are gone, or if the file cannot be written or is in
  /// use.
  GrowingFile(const std::string& name, const std::string& mark);

  void write(std::string_view bytes);
  /// Flushes the bytes so far to disk, and returns a string with which a later run can find and check them.
  std::string mark();
  /// Throws `MisplacedOutput` if it cannot be given its name.
  void commit() { file_.commit(); }

 private:
  bool resume_from(const std::filesystem::path& source, std::uint64_t size, const std::string& digest);

  std::filesystem::path target_;
  OutputFile file_;
  std::unique_ptr<Digest> digest_ = std::make_unique<Digest>();  // Of all the bytes in `file_`.
};

}  // namespace weft::detail
