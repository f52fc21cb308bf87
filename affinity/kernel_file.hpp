// Reads the small text files of /proc and /sys. Any of them may be absent, so a missing file is not an error.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace weft::detail {

/// The whole file, or an empty string if it cannot be read.
std::string read_kernel_file(const std::string& path);
/// As much of it as fits in `buffer`. This allocates nothing, so it works after the system has refused memory.
std::string_view read_kernel_file(const char* path, std::span<char> buffer);

/// The pieces of `text` between separators, without the empty ones.
std::vector<std::string_view> split_fields(std::string_view text, char separator);

/// The number that `text` starts with, after any blanks. Nothing for "max" and "-1", which mean no limit.
std::optional<std::uint64_t> leading_number(std::string_view text);

/// The number on the line whose first word is `key`.
std::optional<std::uint64_t> keyed_number(std::string_view text, std::string_view key);

}  // namespace weft::detail
