#include "console.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "../../base/text.hpp"

namespace weft::detail {
namespace {

thread_local bool is_console_muted = false;  // NOLINT(*-avoid-non-const-global-variables)

}  // namespace

// A closed standard output is opened read-only, so writing still fails, because results would be lost. Messages
// to a closed standard error are just discarded.
void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // The lowest free descriptor is this one.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
  }
}

void mute_console(bool is_muted) { is_console_muted = is_muted; }

void print(const std::string& text, std::FILE* stream) {
  if (is_console_muted) return;
  const std::string shown = printable(text, "\n\t");
  if (std::fwrite(shown.data(), 1, shown.size(), stream) != shown.size() || std::fflush(stream) != 0) {
    throw std::system_error(
        errno, std::generic_category(),
        stream == stdout ? "cannot write to standard output" : "cannot write to standard error");
  }
}

void complain(const std::string& program, std::string_view message) {
  if (is_console_muted) return;
  static_cast<void>(std::fputs((program + ": " + printable(message) + "\n").c_str(), stderr));
}

}  // namespace weft::detail
