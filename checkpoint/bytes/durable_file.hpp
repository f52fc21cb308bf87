// A checkpoint file. It replaces the previous one atomically, and only once it has been flushed to disk.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "../../base/replacing_file.hpp"

namespace weft::detail {

/// An atomic `ReplacingFile` whose failures are thrown as `CheckpointError`.
class DurableFile {
 public:
  explicit DurableFile(std::filesystem::path name);

  void write(std::string_view bytes);
  void commit();

 private:
  std::filesystem::path name_;
  std::optional<ReplacingFile> file_;
};

}  // namespace weft::detail
