// The bytes of a file or a pipe, decompressed if they are gzipped. It never seeks.
#pragma once

#include <zlib.h>

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>

namespace weft::detail {

/// Throws `InputError`.
class ByteSource {
 public:
  /// `limit` applies to the decompressed bytes.
  ByteSource(const std::string& path, std::uint64_t limit);

  /// Appends a block to `bytes`. False at the end. Only the last block is short.
  bool read(std::string& bytes);

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
    void operator()(z_stream* stream) const;
  };

  bool fill();
  void unpack(std::string& bytes);
  void check_size(std::uint64_t size) const;

  std::unique_ptr<std::FILE, Close> file_;
  std::unique_ptr<z_stream, Close> gzip_;
  std::string block_;  // Raw bytes from the file.
  std::uint64_t limit_;
  std::uint64_t stored_ = 0;
  std::uint64_t delivered_ = 0;
  bool inside_member_ = false;
};

}  // namespace weft::detail
