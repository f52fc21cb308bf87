#include "console.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace weft::detail {
namespace {

thread_local bool is_console_muted = false;  // NOLINT(*-avoid-non-const-global-variables)

}  // namespace

// Writing to a closed standard output still fails, since results would be lost. Messages were not wanted.
void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // The lowest free descriptor is this one.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
  }
}

void mute_console(bool is_muted) { is_console_muted = is_muted; }

void print(const std::string& text, std::FILE* stream) {
  if (is_console_muted) return;
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    throw std::system_error(
        errno, std::generic_category(),
        stream == stdout ? "cannot write to standard output" : "cannot write to standard error");
  }
}

void complain(const std::string& program, std::string message) {
  if (is_console_muted) return;
  // The message may quote anything that the user typed, and must stay one line.
  std::ranges::replace_if(message, [](unsigned char letter) { return letter < ' '; }, ' ');
  static_cast<void>(std::fputs((program + ": " + message + "\n").c_str(), stderr));
}

}  // namespace weft::detail
