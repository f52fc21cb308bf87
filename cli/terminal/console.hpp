// The standard streams. What is written to them may quote a file or the command line, so control characters
// become spaces.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace weft::detail {

/// Opens /dev/null for any standard stream that is closed. Otherwise a file could get that descriptor, and
/// messages would be written to it.
void reserve_standard_streams();

/// While the console is muted, `print` and `complain` do nothing.
void mute_console(bool is_muted);

/// Writes to `stdout` or `stderr`, and flushes it. Throws `std::system_error`.
void print(const std::string& text, std::FILE* stream = stdout);

/// One line on standard error, after the program's name.
void complain(const std::string& program, std::string_view message);

}  // namespace weft::detail
