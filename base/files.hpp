// The steps that every way of replacing a file has. Each fault leaves its cause in `errno`.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace weft::detail {

bool write_all(int descriptor, std::string_view bytes);

/// Renaming another file to its name would get past that.
bool is_write_protected(const std::filesystem::path& file);

/// If `file` exists.
void copy_permissions(const std::filesystem::path& file, int descriptor);

/// Calls `make` with hidden names beside `target`, until it succeeds with one that is free. Empty if it fails.
std::filesystem::path make_beside(const std::filesystem::path& target,
                                  const std::function<bool(const char*)>& make);

}  // namespace weft::detail
