// An output file that outlives a killed run, so that a resumed one can go on with it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "../../checkpoint/bytes/digest.hpp"

namespace weft::detail {

/// It grows as `.NAME.partial`, and gets its name when it is complete. A failure to write is a
/// `std::system_error`.
class GrowingFile {
 public:
  /// Whether `name` is a regular file, or none yet. What has gone anywhere else cannot be taken back.
  static bool suits(const std::string& name);

  /// With a `mark`, it begins with the bytes that were marked, from wherever they are now. Throws `ConfigError`
  /// if they are gone, or if it cannot be written or is in use.
  GrowingFile(std::string name, const std::string& mark);
  GrowingFile(const GrowingFile&) = delete;
  GrowingFile& operator=(const GrowingFile&) = delete;
  ~GrowingFile();

  void write(std::string_view bytes);
  /// Puts the bytes so far on the disk, and returns words that tell them again.
  std::string mark();
  /// Throws `MisplacedOutput` if it cannot be given its name.
  void commit();

 private:
  void open_partial();
  void take_up(const std::string& mark);
  void release();
  [[noreturn]] void fail() const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path partial_;
  int descriptor_ = -1;
  bool may_be_needed_ = true;  // By some checkpoint.
  std::uint64_t size_ = 0;
  Digest digest_;
};

/// Of the first `size` bytes of a regular file, or all of it. Empty for any other, or one that cannot be read.
std::string digest_of_file(const std::filesystem::path& file, std::uint64_t size = ~std::uint64_t{0});

}  // namespace weft::detail
