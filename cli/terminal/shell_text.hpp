// A command as it can be pasted into a shell.
#pragma once

#include <string>
#include <vector>

namespace weft::detail {

/// Quotes the words that need it.
std::string shell_text(const std::vector<std::string>& words);

/// The same, for results that may be published. The program loses its folder, and so does an absolute `--out`.
std::string published_command(std::vector<std::string> words);

}  // namespace weft::detail
