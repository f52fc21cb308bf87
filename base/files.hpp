// Small file operations. A function that fails returns false and leaves the cause in `errno`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>

namespace weft::detail {

/// If the descriptor is a full non-blocking pipe, it waits until there is room.
bool write_all(int descriptor, std::string_view bytes);

inline constexpr std::uint64_t whole_file = ~std::uint64_t{0};

/// Passes up to `size` bytes from the start of `file` to `take`, in blocks. Fails if it is not a regular file.
bool read_start(const std::filesystem::path& file, std::uint64_t size,
                const std::function<void(std::string_view)>& take);

/// Whether `name` is the file or pipe that `descriptor` refers to. Never true of a device: two outputs that are
/// both /dev/null or a terminal are not one stream.
bool is_open_as(const std::filesystem::path& name, int descriptor);

/// Whether `name` is `-`, or the file or pipe that standard output goes to.
bool is_standard_output(const std::filesystem::path& name);

}  // namespace weft::detail
