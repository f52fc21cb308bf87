#include "replacing_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <utility>

#include "files.hpp"
#include "text.hpp"

namespace weft::detail {
namespace {

namespace fs = std::filesystem;

constexpr mode_t new_file_permissions = 0666;  // Before the umask.

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

std::string link_to(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

// The stem is shortened to `longest`, which leaves room for the rest within NAME_MAX.
fs::path hidden_beside(const fs::path& target, std::size_t longest, const std::string& tag) {
  return target.parent_path() / ('.' + target.filename().native().substr(0, longest) + tag + ".partial");
}

// The standard stream that `name` stands for, or -1.
int stream_named(const fs::path& name, ReplacingFile::Mode mode) {
  if (mode == ReplacingFile::Mode::atomic) return -1;
  if (is_standard_output(name)) return STDOUT_FILENO;
  return is_open_as(name, STDERR_FILENO) ? STDERR_FILENO : -1;
}

// Some file systems do not support `fsync`. That is not an error.
bool sync_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }

// A folder that is writable but not readable cannot be synchronised, so it is skipped.
bool sync_folder_of(const fs::path& file) {
  const int folder = open(folder_of(file).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return errno == EACCES;
  const int cause = sync_to_disk(folder) ? 0 : errno;
  close(folder);
  errno = cause;
  return cause == 0;
}

// For a file that can be written but not replaced: a mount point, or another user's file in a sticky folder. It
// does not pass `O_CREAT`, which such a folder may forbid too.
bool overwrite(const fs::path& target, const fs::path& source) {
  std::error_code ignored;
  if (access(source.c_str(), R_OK) != 0 || !fs::is_regular_file(target, ignored)) return false;
  const int to = open(target.c_str(), O_WRONLY | O_TRUNC | O_NOFOLLOW | O_CLOEXEC);
  if (to < 0) return false;
  bool is_written = true;
  const auto copy = [&](std::string_view bytes) { is_written = is_written && write_all(to, bytes); };
  const bool is_complete = read_start(source, whole_file, copy) && is_written && sync_to_disk(to);
  return close(to) == 0 && is_complete;
}

}  // namespace

fs::path ReplacingFile::target_of(const fs::path& name, Mode mode) {
  struct stat existing{};
  const bool is_regular = stat(name.c_str(), &existing) == 0 ? S_ISREG(existing.st_mode) : errno == ENOENT;
  if (!is_regular || !name.has_filename() || stream_named(name, mode) >= 0) return {};
  fs::path target = name;
  for (std::error_code ignored; fs::is_symlink(target, ignored);) {
    // A link in /proc refers to an open file. The link's text is only the name that the file once had, if any.
    struct statfs system{};
    if (statfs(folder_of(target).c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC) return {};
    target = target.parent_path() / fs::read_symlink(target);
  }
  return target;
}

fs::path ReplacingFile::resumable_name(const fs::path& target) { return hidden_beside(target, 240, ""); }

void ReplacingFile::name_temporary(auto create) {
  for (unsigned attempt = 0; temporary_.empty(); ++attempt) {
    fs::path tried =
        hidden_beside(target_, 200, '.' + std::to_string(getpid()) + '-' + std::to_string(attempt));
    const bool is_created = create(tried.c_str());
    check(is_created || errno == EEXIST);
    if (is_created) temporary_ = std::move(tried);
  }
}

// It delegates, so that the destructor cleans up if the body throws.
ReplacingFile::ReplacingFile(fs::path name, Mode mode) : ReplacingFile(mode) {
  name_ = std::move(name);
  target_ = target_of(name_, mode);
  if (target_.empty()) {
    open_directly();
    return;
  }
  struct stat existing{};
  const bool exists = stat(target_.c_str(), &existing) == 0;
  check(!exists || access(target_.c_str(), W_OK) == 0);  // Renaming would bypass write protection.
  if (mode == Mode::resumable) {
    open_resumable();
  } else if (mode == Mode::output || !open_unnamed()) {
    name_temporary([&](const char* tried) {
      descriptor_ = open(tried, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, new_file_permissions);
      return descriptor_ >= 0;
    });
  }
  if (exists) fchmod(descriptor_, existing.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

ReplacingFile::~ReplacingFile() {
  if (!temporary_.empty() && !is_kept_) unlink(temporary_.c_str());
  if (descriptor_ >= 0) close(descriptor_);
}

void ReplacingFile::open_directly() {
  const int stream = stream_named(name_, mode_);
  const int flags = O_WRONLY | O_NOCTTY | O_CLOEXEC | (mode_ == Mode::atomic ? 0 : O_APPEND);
  descriptor_ = stream >= 0 ? fcntl(stream, F_DUPFD_CLOEXEC, 0) : open(name_.c_str(), flags);
  check(descriptor_ >= 0);
  is_terminal_ = mode_ != Mode::atomic && isatty(descriptor_) != 0;
}

// The file is not truncated. If this process is killed early, the next one may still need the contents.
void ReplacingFile::open_resumable() {
  const fs::path file = resumable_name(target_);
  descriptor_ = open(file.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, new_file_permissions);
  check(descriptor_ >= 0);
  check(flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK);
  std::error_code ignored;
  is_kept_ = fs::file_size(file, ignored) > 0;
  temporary_ = file;
}

// An `O_TMPFILE` file is later given its name through /proc, so /proc must be mounted.
bool ReplacingFile::open_unnamed() {
  descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_permissions);
  if (descriptor_ >= 0 && access(link_to(descriptor_).c_str(), F_OK) != 0)
    close(std::exchange(descriptor_, -1));
  return descriptor_ >= 0;
}

void ReplacingFile::write(std::string_view bytes) {
  check(is_terminal_ ? write_all(descriptor_, printable(bytes, "\n\t")) : write_all(descriptor_, bytes));
  size_ += bytes.size();
  // Start writing to disk in the background, so that `commit` has less to wait for.
  constexpr std::uint64_t write_back_bytes = 8 << 20;
  if (target_.empty() || size_ - sent_to_disk_ < write_back_bytes) return;
  sync_file_range(descriptor_, static_cast<off_t>(sent_to_disk_), static_cast<off_t>(size_ - sent_to_disk_),
                  SYNC_FILE_RANGE_WRITE);
  sent_to_disk_ = size_;
}

void ReplacingFile::continue_at(std::uint64_t size) {
  check(lseek(descriptor_, static_cast<off_t>(size), SEEK_SET) >= 0);
  size_ = sent_to_disk_ = size;
}

void ReplacingFile::keep() {
  check(sync_to_disk(descriptor_) && sync_folder_of(temporary_));
  is_kept_ = true;
}

void ReplacingFile::commit() {
  struct stat file{};
  check(fstat(descriptor_, &file) == 0);
  const bool is_appended = target_.empty() && mode_ != Mode::atomic;
  if (S_ISREG(file.st_mode) && !is_appended) {
    if (std::cmp_greater(file.st_size, size_)) check(ftruncate(descriptor_, static_cast<off_t>(size_)) == 0);
    // Some file systems report a full disk only now. Also, after a crash, the name must not refer to unwritten
    // blocks.
    check(sync_to_disk(descriptor_));
  }
  if (!target_.empty()) {
    name_temporary([&](const char* tried) {
      return linkat(AT_FDCWD, link_to(descriptor_).c_str(), AT_FDCWD, tried, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  // A resumable file stays open, and thus locked, until it has been renamed.
  if (mode_ != Mode::resumable) check(close(std::exchange(descriptor_, -1)) == 0);
  if (!target_.empty()) replace_target();
}

void ReplacingFile::replace_target() {
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    const int cause = errno;
    check(mode_ != Mode::atomic);
    is_kept_ = true;
    if (!overwrite(target_, temporary_)) {
      throw MisplacedOutput(
          cause, std::generic_category(),
          "the output is in " + temporary_.string() + ", since " + name_.string() + " cannot be replaced");
    }
    unlink(temporary_.c_str());
  }
  temporary_.clear();
  check(sync_folder_of(target_));
}

void ReplacingFile::check(bool has_succeeded) const {
  if (has_succeeded) return;
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          "cannot write to " + (name_ == "-" ? "standard output" : name_.string()));
}

}  // namespace weft::detail
