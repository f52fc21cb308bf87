// A command as it can be pasted into a shell.
#pragma once

#include <string>
#include <vector>

namespace weft::detail {

/// Quotes the words that need it.
std::string shell_text(const std::vector<std::string>& words);

}  // namespace weft::detail
