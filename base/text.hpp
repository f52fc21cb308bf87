// Formats numbers and names for the library's messages, and prints warnings.
#pragma once

#include <string>
#include <string_view>

namespace weft::detail {

/// The shortest text that reads back as `value`.
std::string number_text(double value);

/// Such as "1.5 GB", in powers of 1024.
std::string bytes_text(double bytes);

/// Replaces each control character of `text` with a space, except those in `kept`. This stops a name from a
/// file or the command line from sending escape sequences to a terminal.
std::string printable(std::string_view text, std::string_view kept = "");

/// Writes one line to standard error. The library writes nothing else there.
void print_warning(std::string_view message);

}  // namespace weft::detail
