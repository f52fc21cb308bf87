#include "output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <exception>
#include <fstream>
#include <system_error>
#include <utility>

#include <weft/api/errors.hpp>
#include "../../base/files.hpp"

namespace weft::detail {
namespace {

namespace fs = std::filesystem;

// Devices are left out: that two outputs are both /dev/null or a terminal does not make them one stream.
bool is_open_as(const std::string& name, int descriptor) {
  struct stat named{};
  struct stat opened{};
  return stat(name.c_str(), &named) == 0 && fstat(descriptor, &opened) == 0 && !S_ISCHR(named.st_mode) &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

// Where a chain of links ends, whether or not a file is there. Empty if it leads to an open descriptor, such as
// /dev/fd/3, whose owner would lose sight of a file that was replaced.
fs::path follow_links(fs::path path) {
  std::error_code error;
  while (fs::is_symlink(path, error)) {
    const fs::path folder = fs::canonical(fs::absolute(path).parent_path());
    if (folder.native().starts_with("/proc/")) return {};
    path = folder / fs::read_symlink(path);
  }
  return path;
}

// For a file that can be written and not replaced: a mount point, or another user's in a sticky folder. It does
// not ask to create the file, which such a folder may forbid too.
bool overwrite(const fs::path& target, const fs::path& source) {
  std::error_code ignored;
  std::ifstream from(source, std::ios::binary);
  const int to = from && fs::is_regular_file(target, ignored)
                     ? open(target.c_str(), O_WRONLY | O_TRUNC | O_NOFOLLOW | O_CLOEXEC)
                     : -1;
  if (to < 0) return false;
  std::array<char, 1U << 16U> block{};
  bool is_sound = true;
  while (is_sound && from.read(block.data(), block.size()).gcount() > 0)
    is_sound = write_all(to, {block.data(), static_cast<std::size_t>(from.gcount())});
  is_sound = is_sound && !from.bad() && (fsync(to) == 0 || errno == EINVAL);
  return close(to) == 0 && is_sound;
}

}  // namespace

fs::path replaceable_target(const std::string& name) {
  struct stat existing{};
  const bool is_regular = stat(name.c_str(), &existing) == 0 ? S_ISREG(existing.st_mode) : errno == ENOENT;
  return is_regular && !is_standard_output(name) && !is_open_as(name, STDERR_FILENO) ? follow_links(name)
                                                                                     : fs::path();
}

void give_name(const fs::path& finished, const fs::path& target, const std::string& name) {
  if (std::rename(finished.c_str(), target.c_str()) == 0) return;
  const int cause = errno;
  if (!overwrite(target, finished))
    throw MisplacedOutput(
        cause, std::generic_category(),
        fmt::format("the output is in {}, since {} cannot be replaced", finished.string(), name));
  unlink(finished.c_str());
}

bool is_standard_output(const std::string& name) { return name == "-" || is_open_as(name, STDOUT_FILENO); }

OutputFile::OutputFile(std::string name) : name_(std::move(name)) {
  descriptor_ = open_destination();
  if (descriptor_ >= 0) return;
  const std::string cause = std::generic_category().message(errno);
  throw ConfigError(fmt::format("cannot write to {}: {}", name_, cause));
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

int OutputFile::open_destination() {
  if (is_standard_output(name_)) return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  if (is_open_as(name_, STDERR_FILENO)) return fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);

  if (access(name_.c_str(), F_OK) != 0 && errno != ENOENT) return -1;
  target_ = replaceable_target(name_);
  if (target_.empty()) return open(name_.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);

  if (is_write_protected(target_)) return -1;
  int descriptor = -1;
  temporary_ = make_beside(target_, [&](const char* tried) {
    return (descriptor = open(tried, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0;
  });
  if (descriptor >= 0) copy_permissions(target_, descriptor);
  return descriptor;
}

void OutputFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) fail();
}

void OutputFile::commit() {
  const bool replaces = !temporary_.empty();
  // Some file systems report a full disk only now, and a crash must not leave the name on unwritten blocks.
  if (replaces && fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (replaces) give_name(std::exchange(temporary_, {}), target_, name_);
}

void OutputFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          "cannot write to " + (name_ == "-" ? "standard output" : name_));
}

void write_whole_files(const std::filesystem::path& folder, const std::vector<WholeFile>& files) {
  std::string failures;
  for (const auto& [name, text] : files) {
    try {
      OutputFile file(folder / name);
      file.write(text);
      file.commit();
    } catch (const std::exception& error) {
      failures.append(failures.empty() ? "" : "; ").append(error.what());
    }
  }
  if (!failures.empty()) throw std::runtime_error(failures);
}

}  // namespace weft::detail
