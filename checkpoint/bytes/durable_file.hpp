// A file that replaces another in one step, and only once it is on the disk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace weft::detail {

/// Until `commit` the target stays as it was. Where the file system allows, the new file has no name until
/// then, so a killed process leaves nothing behind. Links are followed; a pipe or a device is written directly.
/// Each fault is a `CheckpointError`.
class DurableFile {
 public:
  explicit DurableFile(const std::filesystem::path& name);
  DurableFile(const DurableFile&) = delete;
  DurableFile& operator=(const DurableFile&) = delete;
  ~DurableFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void open_beside_target();
  /// As `make_beside`, unless it has a name.
  void name_temporary(auto make);
  [[noreturn]] void fail() const;

  std::filesystem::path name_;
  std::filesystem::path target_;     // Empty if it is written directly.
  std::filesystem::path temporary_;  // Empty while it has no name.
  int descriptor_ = -1;
  std::int64_t written_ = 0;
  std::int64_t on_its_way_ = 0;  // To the disk.
};

/// Makes the names in the folder of `file` last, as far as the file system can. False on an error, with
/// `errno`.
bool sync_folder_of(const std::filesystem::path& file);

}  // namespace weft::detail
