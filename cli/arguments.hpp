// Parses the arguments of `main` into a command and its options.
#pragma once

#include <string>
#include <vector>

#include "commands/command.hpp"

namespace weft::detail {

struct Invocation {
  const Command* command = nullptr;  ///< Null if the only thing to do is to print `answer`.
  Arguments arguments{};
  std::string answer{};  ///< Help, or the version.
};

/// Throws `ConfigError`, in one line, for arguments that name none of `commands`.
Invocation parse_arguments(const Program& program, const std::vector<Command>& commands, int argc,
                           const char* const* argv);

}  // namespace weft::detail
