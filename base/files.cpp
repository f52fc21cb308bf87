#include "files.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>

namespace weft::detail {

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // An inherited pipe may be non-blocking.
      pollfd room{.fd = descriptor, .events = POLLOUT, .revents = 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool is_write_protected(const std::filesystem::path& file) {
  return access(file.c_str(), F_OK) == 0 && access(file.c_str(), W_OK) != 0;
}

void copy_permissions(const std::filesystem::path& file, int descriptor) {
  struct stat existing{};
  if (stat(file.c_str(), &existing) == 0) fchmod(descriptor, existing.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

std::filesystem::path make_beside(const std::filesystem::path& target,
                                  const std::function<bool(const char*)>& make) {
  constexpr std::size_t longest_stem = 200;  // Leaves room for the rest within NAME_MAX.
  const std::string stem =
      '.' + target.filename().native().substr(0, longest_stem) + '.' + std::to_string(getpid());
  for (unsigned attempt = 0;; ++attempt) {
    std::filesystem::path tried = target.parent_path() / (stem + '-' + std::to_string(attempt) + ".partial");
    if (make(tried.c_str())) return tried;
    if (errno != EEXIST) return {};
  }
}

}  // namespace weft::detail
