#include "growing_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <functional>
#include <sstream>
#include <utility>
#include <vector>

#include <weft/api/errors.hpp>
#include "../../base/files.hpp"
#include "../../catalog/run_report.hpp"
#include "../../checkpoint/bytes/durable_file.hpp"
#include "../../formats/output/output_file.hpp"

namespace weft::detail {
namespace {

std::filesystem::path partial_of(const std::filesystem::path& file) {
  constexpr std::size_t longest_stem = 240;
  return file.parent_path() / fmt::format(".{}.partial", file.filename().native().substr(0, longest_stem));
}

// Returns false if it cannot be read.
bool read_start(const std::filesystem::path& file, std::uint64_t size,
                const std::function<void(std::string_view)>& take) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return false;
  std::ifstream in(file, std::ios::binary);
  std::vector<char> block(1U << 18U);
  for (; size > 0 && in; size -= static_cast<std::uint64_t>(in.gcount())) {
    in.read(block.data(), static_cast<std::streamsize>(std::min<std::uint64_t>(size, block.size())));
    take({block.data(), static_cast<std::size_t>(in.gcount())});
  }
  return in.is_open() && !in.bad();
}

}  // namespace

std::string digest_of_file(const std::filesystem::path& file, std::uint64_t size) {
  Digest digest;
  return read_start(file, size, [&](std::string_view bytes) { digest.add(bytes); })
             ? checksum_text(digest.value())
             : "";
}

bool GrowingFile::suits(const std::string& name) { return !replaceable_target(name).empty(); }

GrowingFile::GrowingFile(std::string name, const std::string& mark)
    : name_(std::move(name)),
      target_(std::filesystem::absolute(replaceable_target(name_))),
      partial_(partial_of(target_)) {
  try {
    open_partial();
    if (!mark.empty()) take_up(mark);
  } catch (...) {
    release();
    throw;
  }
}

GrowingFile::~GrowingFile() { release(); }

void GrowingFile::release() {
  if (!may_be_needed_) unlink(partial_.c_str());
  if (descriptor_ >= 0) close(descriptor_);
}

// It is not emptied. If the same command is begun afresh and killed at once, the last checkpoint still needs
// it.
void GrowingFile::open_partial() {
  if (!is_write_protected(target_))
    descriptor_ = open(partial_.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    const std::string cause = std::generic_category().message(errno);
    throw ConfigError(fmt::format("cannot write to {}: {}", name_, cause));
  }
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw ConfigError(name_ + " is being written by a run that is still under way");
  copy_permissions(target_, descriptor_);
  std::error_code ignored;
  may_be_needed_ = std::filesystem::file_size(partial_, ignored) > 0;
}

void GrowingFile::take_up(const std::string& mark) {
  std::uint64_t size = 0;
  std::string digest;
  std::string earlier;
  std::istringstream words(mark);
  std::getline(words >> size >> digest >> std::ws, earlier, '\0');
  for (const std::filesystem::path& file :
       {partial_, target_, partial_of(earlier), std::filesystem::path(earlier)}) {
    if (digest_of_file(file, size) != digest) continue;
    read_start(file, size, [&](std::string_view bytes) {
      if (file != partial_) return write(bytes);
      digest_.add(bytes);
      size_ += bytes.size();
    });
    if (checksum_text(digest_.value()) != digest) break;
    if (lseek(descriptor_, static_cast<off_t>(size_), SEEK_SET) < 0) fail();
    return;
  }
  throw ConfigError(
      fmt::format("--resume: the rows that were written before the checkpoint are in neither {} nor {}: put "
                  "that file back, or go on without {}",
                  earlier, partial_of(earlier).string(), name_));
}

void GrowingFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) fail();
  digest_.add(bytes);
  size_ += bytes.size();
}

std::string GrowingFile::mark() {
  if ((fsync(descriptor_) != 0 && errno != EINVAL) || !sync_folder_of(partial_)) fail();
  may_be_needed_ = true;
  return fmt::format("{} {} {}", size_, checksum_text(digest_.value()), target_.string());
}

void GrowingFile::commit() {
  if (ftruncate(descriptor_, static_cast<off_t>(size_)) != 0) fail();
  mark();
  give_name(partial_, target_, name_);
}

void GrowingFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write to " + name_);
}

}  // namespace weft::detail
