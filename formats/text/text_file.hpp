// Reads a user's small text file, in any common encoding and with any line ends.
#pragma once

#include <cstddef>
#include <string>

namespace weft::detail {

inline constexpr std::size_t largest_text = std::size_t{64} << 20U;

/// The file or pipe as UTF-8, with no byte-order mark and with \n ending every line. It may be gzipped, and in
/// UTF-8, UTF-16 or Windows-1252 unless `encoding` gives iconv's name for another. Throws `ConfigError` if it
/// is unreadable, damaged, not text, or longer than `limit` bytes once unpacked.
std::string read_text(const std::string& path, const std::string& encoding = "",
                      std::size_t limit = largest_text);

}  // namespace weft::detail
