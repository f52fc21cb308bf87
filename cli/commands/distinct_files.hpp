// Keeps a command from writing over a file that it reads, or that it also writes in another role.
#pragma once

#include <string>
#include <string_view>

namespace weft::detail {

/// Whether two names lead to one file, which need not exist yet. Never true of an empty name or of a device.
bool are_one_file(const std::string& a, const std::string& b);

/// Throws `ConfigError` if `output`, which is the value of `option`, is the file `kept`. `role` says what that
/// file is, such as "the input".
void refuse_to_replace(std::string_view option, const std::string& output, std::string_view role,
                       const std::string& kept);

}  // namespace weft::detail
