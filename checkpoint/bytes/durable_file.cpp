#include "durable_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../base/files.hpp"

namespace weft::detail {
namespace {

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

std::string link_to(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

}  // namespace

DurableFile::DurableFile(const std::filesystem::path& name) : name_(name) {
  struct stat existing{};
  const bool exists = stat(name.c_str(), &existing) == 0;
  if (!exists && (errno != ENOENT || !name.has_filename())) fail();
  if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = open(name.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (is_write_protected(name)) fail();
  std::error_code error;
  for (target_ = name; std::filesystem::is_symlink(target_, error);)
    target_ = folder_of(target_) / std::filesystem::read_symlink(target_);
  open_beside_target();
  copy_permissions(name, descriptor_);
}

DurableFile::~DurableFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void DurableFile::name_temporary(auto make) {
  if (temporary_.empty()) temporary_ = make_beside(target_, make);
  if (temporary_.empty()) fail();
}

void DurableFile::open_beside_target() {
  descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor_ >= 0 && access(link_to(descriptor_).c_str(), F_OK) == 0) return;
  if (descriptor_ >= 0) close(descriptor_);
  name_temporary([&](const char* tried) {
    return (descriptor_ = open(tried, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0;
  });
}

void DurableFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) fail();
  written_ += static_cast<std::int64_t>(bytes.size());
  // The disk works meanwhile, and `commit` has less to wait for.
  constexpr std::int64_t stretch = 8 << 20;
  if (written_ - on_its_way_ < stretch) return;
  sync_file_range(descriptor_, on_its_way_, written_ - on_its_way_, SYNC_FILE_RANGE_WRITE);
  on_its_way_ = written_;
}

void DurableFile::commit() {
  if (!target_.empty()) {
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail();
    name_temporary([&](const char* tried) {
      return linkat(AT_FDCWD, link_to(descriptor_).c_str(), AT_FDCWD, tried, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (target_.empty()) return;
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  if (!sync_folder_of(target_)) fail();
}

void DurableFile::fail() const {
  const int cause = errno;
  throw CheckpointError("cannot write the checkpoint " + name_.string() + ": " +
                        std::generic_category().message(cause));
}

bool sync_folder_of(const std::filesystem::path& file) {
  const int folder = open(folder_of(file).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return errno == EACCES;
  const int cause = fsync(folder) == 0 || errno == EINVAL ? 0 : errno;
  close(folder);
  errno = cause;
  return cause == 0;
}

}  // namespace weft::detail
