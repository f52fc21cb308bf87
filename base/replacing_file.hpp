// Writes a new file beside an old one, and replaces the old one only when the new one is complete.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace weft::detail {

/// Thrown if the new file is complete but could not be given its final name. The message gives its temporary
/// name.
struct MisplacedOutput : std::system_error {
  using system_error::system_error;
};

/// The target is found by following symbolic links. It is unchanged until `commit`, and keeps its permissions.
/// A target that cannot be replaced by name (a pipe, a device, or an open descriptor such as /dev/fd/3) is
/// written directly. Every failure throws `std::system_error`.
class ReplacingFile {
 public:
  enum class Mode {
    /// The target is replaced atomically. If the file system allows it, the new file has no name until then, so
    /// a killed process leaves nothing behind. If the target is an open descriptor, its file is overwritten.
    atomic,
    /// A killed process leaves its output in `.NAME.*.partial`. A target that cannot be replaced by renaming is
    /// overwritten. Output is appended if the target is an open descriptor, standard output (`-`) or standard
    /// error.
    output,
    /// Like `output`, but the new file is `resumable_name(target)`, so that a later process can continue it.
    /// The file is locked while it is open. If another process holds the lock, the error is `EWOULDBLOCK`.
    resumable,
  };

  /// The file that would be replaced. Empty if `name` would be written directly.
  static std::filesystem::path target_of(const std::filesystem::path& name, Mode mode);
  static std::filesystem::path resumable_name(const std::filesystem::path& target);

  /// Does not change any existing file. If `name` is a FIFO, it waits for a reader.
  ReplacingFile(std::filesystem::path name, Mode mode);
  ReplacingFile(const ReplacingFile&) = delete;
  ReplacingFile& operator=(const ReplacingFile&) = delete;
  /// Removes the new file, unless it was committed or a later process may need it.
  ~ReplacingFile();

  /// Unbuffered. Unless the mode is `atomic`, a terminal gets spaces in place of control characters.
  void write(std::string_view bytes);
  /// Keeps the first `size` bytes of the new file, and continues writing after them.
  void continue_at(std::uint64_t size);
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Flushes the new file to disk, so that a later process can resume it.
  void keep();
  /// Whether the new file holds bytes that were left by an earlier process or flushed by `keep`.
  [[nodiscard]] bool is_kept() const { return is_kept_; }

  /// Flushes the new file to disk, and replaces the target with it. Unless the mode is `atomic`, a complete
  /// file that cannot replace the target is kept, and `MisplacedOutput` is thrown.
  void commit();

 private:
  explicit ReplacingFile(Mode mode) : mode_(mode) {}
  void open_directly();
  void open_resumable();
  bool open_unnamed();
  /// Calls `create` with hidden names in the target's folder, until it succeeds with an unused name.
  void name_temporary(auto create);
  void replace_target();
  /// Throws the error in `errno` unless `has_succeeded`.
  void check(bool has_succeeded) const;

  Mode mode_;
  std::filesystem::path name_;
  std::filesystem::path target_;     // Empty if the file is written directly.
  std::filesystem::path temporary_;  // Empty while the new file has no name.
  int descriptor_ = -1;
  bool is_kept_ = false;
  bool is_terminal_ = false;
  std::uint64_t size_ = 0;
  std::uint64_t sent_to_disk_ = 0;
};

}  // namespace weft::detail
