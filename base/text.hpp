// Numbers as they appear in the library's messages.
#pragma once

#include <string>

namespace weft::detail {

/// The shortest text that reads back as `value`.
std::string number_text(double value);

/// Such as "1.5 GB", in powers of 1024.
std::string bytes_text(double bytes);

}  // namespace weft::detail
