// Recognises a file by its contents.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "../base/files.hpp"
#include "options/option.hpp"

namespace weft::detail {

/// The digest of the first `size` bytes of a regular file, or of all of it. Empty for any other kind of file,
/// and for one that cannot be read.
std::string digest_of_file(const std::filesystem::path& file, std::uint64_t size = whole_file);

/// The value of an option that names a file, or that takes any text and so may name one. Otherwise empty.
std::string possible_file(const Option& option, const Settings& settings);

}  // namespace weft::detail
