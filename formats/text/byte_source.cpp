#include "byte_source.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <new>
#include <system_error>

#include "input_error.hpp"

namespace weft::detail {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 16U;
constexpr int gzip_window = MAX_WBITS + 16;

// Guards against decompression bombs. Real edge lists compress 3 to 30 times, and one repeated byte 1,000
// times.
constexpr std::uint64_t greatest_expansion = 200;
constexpr std::uint64_t harmless_size = std::uint64_t{32} << 20U;

InputError unreadable() {
  const int cause = errno;
  return {no_line, fmt::format("cannot read the file: {}; {}", std::generic_category().message(cause),
                               cause == EISDIR ? "name a file in it" : "check its path and permissions")};
}

}  // namespace

void ByteSource::Close::operator()(z_stream* stream) const {
  inflateEnd(stream);
  delete stream;
}

ByteSource::ByteSource(const std::string& path, std::uint64_t limit)
    : file_(std::fopen(path.c_str(), "rbe")), limit_(limit) {
  struct stat status{};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0) throw unreadable();
  if (S_ISREG(status.st_mode)) check_size(static_cast<std::uint64_t>(status.st_size));
  fill();
  if (!block_.starts_with("\x1f\x8b")) return;
  gzip_.reset(new z_stream{});
  if (inflateInit2(gzip_.get(), gzip_window) != Z_OK) throw std::bad_alloc();
  gzip_->next_in = reinterpret_cast<Bytef*>(block_.data());
  gzip_->avail_in = static_cast<uInt>(block_.size());
}

bool ByteSource::read(std::string& bytes) {
  const std::size_t before = bytes.size();
  if (gzip_) {
    unpack(bytes);
  } else {
    bytes += block_;
    fill();
  }
  delivered_ += bytes.size() - before;
  check_size(delivered_);
  if (delivered_ > harmless_size && delivered_ / greatest_expansion > stored_) {
    throw InputError(no_line,
                     fmt::format("the gzip data expands more than {} times; if that is meant, unpack it first",
                                 greatest_expansion));
  }
  return bytes.size() > before;
}

bool ByteSource::fill() {
  block_.resize(block_size);
  block_.resize(std::feof(file_.get()) != 0 ? 0 : std::fread(block_.data(), 1, block_size, file_.get()));
  if (std::ferror(file_.get()) != 0) throw unreadable();
  stored_ += block_.size();
  check_size(stored_);
  return !block_.empty();
}

// A gzip file is a series of members, perhaps padded with zeros.
void ByteSource::unpack(std::string& bytes) {
  z_stream& stream = *gzip_;
  bytes.resize(bytes.size() + block_size);
  stream.next_out = reinterpret_cast<Bytef*>(&bytes[bytes.size() - block_size]);
  stream.avail_out = block_size;
  while (stream.avail_out > 0) {
    if (stream.avail_in == 0) {
      if (!fill()) {
        if (inside_member_)
          throw InputError(no_line, "the gzip data is truncated; copy or download the file again");
        break;
      }
      stream.next_in = reinterpret_cast<Bytef*>(block_.data());
      stream.avail_in = static_cast<uInt>(block_.size());
    }
    if (!inside_member_ && *stream.next_in == 0) {
      ++stream.next_in;
      --stream.avail_in;
      continue;
    }
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(no_line, fmt::format("the gzip data is corrupt ({}); copy or download the file again",
                                            stream.msg != nullptr ? stream.msg : zError(status)));
    }
    inside_member_ = status == Z_OK;
    if (!inside_member_) inflateReset(&stream);
  }
  bytes.resize(bytes.size() - stream.avail_out);
}

void ByteSource::check_size(std::uint64_t size) const {
  if (size <= limit_) return;
  throw InputError(no_line,
                   fmt::format("the file holds more than the limit of {} bytes; use a smaller one", limit_));
}

}  // namespace weft::detail
